#include "bench/rdap.h"

#include "common/base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define END_OF_HEAD "\r\n\r\n"
#define CONTENT_LENGTH "\r\nContent-Length: "

size_t rdap_write_request(char request[REQUEST_SIZE], char expected[EXPECTED_SIZE],
                          const char *domain)
{
    snprintf(expected, EXPECTED_SIZE, "\"ldhName\":\"%s\"", domain);
    return (size_t)snprintf(request, REQUEST_SIZE,
                            "GET /domain/%s HTTP/1.1\r\nHost: rdap.example\r\n"
                            "User-Agent: srrpd-bench\r\nAccept: application/rdap+json\r\n\r\n",
                            domain);
}

bool rdap_is_whole(const char *reply, size_t length)
{
    const char *end_of_head = strstr(reply, END_OF_HEAD);
    if (!end_of_head)
        return false;
    const char *field = strstr(reply, CONTENT_LENGTH);
    if (!field || field > end_of_head)
        fail("wrong reply", "it has no Content-Length");
    size_t whole_length = (size_t)(end_of_head - reply) + strlen(END_OF_HEAD) +
                          strtoul(field + strlen(CONTENT_LENGTH), NULL, 10);
    if (length > whole_length)
        fail("wrong reply", "it is longer than its Content-Length");
    return length == whole_length;
}

void rdap_check_reply(const char *reply, const char *expected)
{
    if (!text_starts(reply, "HTTP/1.1 200 ") || !strstr(reply, expected))
        fail("wrong reply", reply);
}

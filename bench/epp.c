#include "bench/epp.h"

#include "bench/support.h"

#include <arpa/inet.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define HEADER_BYTES 4
#define REPLY_SIZE 8192

#define IETF "urn:ietf:params:xml:ns:"
#define COMMAND(body)                                                                              \
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?><epp xmlns=\"" IETF "epp-1.0\"><command>" body      \
    "<clTRID>bench-0123456789</clTRID></command></epp>"
#define DOMAIN_COMMAND(verb, rest)                                                                 \
    COMMAND("<" verb "><domain:" verb " xmlns:domain=\"" IETF "domain-1.0\">"                      \
            "<domain:name>%s</domain:name>" rest "</domain:" verb "></" verb ">")

#define SERVICES                                                                                   \
    "<options><version>1.0</version><lang>en</lang></options><svcs>"                               \
    "<objURI>" IETF "domain-1.0</objURI><objURI>" IETF "host-1.0</objURI>"                         \
    "<objURI>" IETF "contact-1.0</objURI><svcExtension><extURI>" IETF "secDNS-1.1</extURI>"        \
    "<extURI>" IETF "rgp-1.0</extURI></svcExtension></svcs>"

/* workload.py's registries have these two hosts. */
#define TERMS                                                                                      \
    "<domain:period unit=\"y\">2</domain:period><domain:ns>"                                       \
    "<domain:hostObj>ns1.p0.example.net</domain:hostObj>"                                          \
    "<domain:hostObj>ns2.p0.example.net</domain:hostObj></domain:ns>"                              \
    "<domain:authInfo><domain:pw>a secret for transfers</domain:pw></domain:authInfo>"

PRINTF(2, 3) static size_t write_frame(char frame[REQUEST_SIZE], const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(frame + HEADER_BYTES, REQUEST_SIZE - HEADER_BYTES, format, arguments);
    va_end(arguments);
    if (length < 0 || length >= REQUEST_SIZE - HEADER_BYTES)
        fail("a request", "it is too long");
    uint32_t header = htonl((uint32_t)length + HEADER_BYTES);
    memcpy(frame, &header, HEADER_BYTES);
    return (size_t)length + HEADER_BYTES;
}

size_t epp_write_request(char frame[REQUEST_SIZE], char expected[EXPECTED_SIZE], enum epp_load load,
                         const char *domain)
{
    if (load == EPP_CHECK) {
        snprintf(expected, EXPECTED_SIZE, "<domain:name avail=\"0\">%s<", domain);
        return write_frame(frame, DOMAIN_COMMAND("check", ""), domain);
    }
    if (load == EPP_INFO) {
        snprintf(expected, EXPECTED_SIZE, ">%s</domain:name><domain:roid>", domain);
        return write_frame(frame, DOMAIN_COMMAND("info", ""), domain);
    }
    snprintf(expected, EXPECTED_SIZE, ">%s</domain:name><domain:crDate>", domain);
    return write_frame(frame, DOMAIN_COMMAND("create", TERMS), domain);
}

bool epp_is_whole(const char *frame, size_t length)
{
    uint32_t header;
    if (length <= HEADER_BYTES)
        return false;
    memcpy(&header, frame, HEADER_BYTES);
    if (length > ntohl(header))
        fail("wrong reply", "it is longer than its header says");
    return length == ntohl(header);
}

void epp_check_reply(const char *frame, const char *expected)
{
    const char *xml = frame + HEADER_BYTES;
    if (!strstr(xml, "<result code=\"1000\">") || !strstr(xml, expected))
        fail("wrong reply", xml);
}

static void read_frame(int descriptor, char frame[REPLY_SIZE])
{
    size_t length = 0;
    while (!epp_is_whole(frame, length)) {
        ssize_t got = read(descriptor, frame + length, REPLY_SIZE - 1 - length);
        if (got <= 0)
            fail("the reply was cut", "before the login had passed");
        length += (size_t)got;
    }
    frame[length] = '\0';
}

void epp_log_in(int descriptor, const char *id, const char *secret)
{
    char request[REQUEST_SIZE], reply[REPLY_SIZE];
    read_frame(descriptor, reply);
    size_t length = write_frame(
        request, COMMAND("<login><clID>%s</clID><pw>%s</pw>" SERVICES "</login>"), id, secret);
    if (write(descriptor, request, length) != (ssize_t)length)
        fail("cannot send", "the login");
    read_frame(descriptor, reply);
    epp_check_reply(reply, "");
}

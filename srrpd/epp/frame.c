#include "srrpd/epp/frame.h"

#include <arpa/inet.h>
#include <string.h>

struct epp_frame epp_frame_scan(const struct buffer *input)
{
    uint32_t header;
    if (input->length < EPP_HEADER_BYTES)
        return (struct epp_frame){EPP_FRAME_PARTIAL, 0};
    memcpy(&header, input->data, EPP_HEADER_BYTES);
    size_t length = ntohl(header);
    if (length <= EPP_HEADER_BYTES)
        return (struct epp_frame){EPP_FRAME_TOO_SHORT, length};
    if (length > EPP_FRAME_LIMIT)
        return (struct epp_frame){EPP_FRAME_TOO_LONG, length};
    return (struct epp_frame){length <= input->length ? EPP_FRAME_WHOLE : EPP_FRAME_PARTIAL,
                              length};
}

void epp_frame_begin(struct buffer *out)
{
    buffer_append(out, &(uint32_t){0}, EPP_HEADER_BYTES);
}

void epp_frame_end(struct buffer *out)
{
    uint32_t header = htonl((uint32_t)out->length);
    memcpy(out->data, &header, EPP_HEADER_BYTES);
}

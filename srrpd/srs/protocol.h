/* The .nz Shared Registry System protocol: signed XML in an HTTP POST. docs/srs.md is its manual.
 */
#ifndef SRS_PROTOCOL_H
#define SRS_PROTOCOL_H

#include "srrpd/session/session.h"

extern const struct protocol srs_protocol;

#endif

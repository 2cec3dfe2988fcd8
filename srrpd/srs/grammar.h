/* What a request of the SRS may hold: the draft's DTD, and the additions of later versions. */
#ifndef SRS_GRAMMAR_H
#define SRS_GRAMMAR_H

#include "common/xml/reader.h"

#define SRS_DRAFT_VERSION 2
#define SRS_LATEST_VERSION 8

/*
 * NULL if the document is a valid request of this VerMajor; or else the fault, with its line. Past
 * the draft's version, a later action that is not served passes, whatever it holds.
 */
const char *grammar_check_request(struct arena *arena, const struct xml_element *root,
                                  int64_t version);

#endif

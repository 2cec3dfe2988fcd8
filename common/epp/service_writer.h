/* What EPP's greeting says of the server, which an escrow deposit repeats. */
#ifndef EPP_SERVICE_WRITER_H
#define EPP_SERVICE_WRITER_H

#include "common/config/config.h"
#include "common/xml/writer.h"

/* What lies within these elements has no prefix, so EPP's namespace must be the default one. */

/* Adds the elements from <version> to <svcExtension>, each with `prefix`. */
void epp_write_services(struct xml_writer *writer, const char *prefix, const struct config *config);

/* Adds the data collection policy, as the element `name`. */
void epp_write_data_policy(struct xml_writer *writer, const char *name);

#endif

/* The RunLog element, which jobs return too. */
#ifndef ACTIONS_RUN_LOG_H
#define ACTIONS_RUN_LOG_H

#include "common/registry/operations/run_log.h"
#include "common/xml/writer.h"

void run_log_write(struct xml_writer *xml, const struct run_log_view *entry);

#endif

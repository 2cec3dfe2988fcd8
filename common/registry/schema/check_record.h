/* What must hold between one record and the others. */
#ifndef SCHEMA_CHECK_RECORD_H
#define SCHEMA_CHECK_RECORD_H

#include "common/registry/schema/checker.h"

/* Checks a record that could be read. The rows of a table must come in the order of their keys. */
void check_record(struct checker *checker, const struct table *table, const void *record);

/* Reports each repository id that two objects have. To be called after the last record. */
void check_record_roids(struct checker *checker);

#endif

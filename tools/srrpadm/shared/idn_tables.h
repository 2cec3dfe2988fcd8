/* The operator's check of the IDN tables that the settings name. */
#ifndef SHARED_IDN_TABLES_H
#define SHARED_IDN_TABLES_H

#include "tools/srrpadm/shared/admin.h"

enum idn_tables_job {
    IDN_TABLES_READ,    /* changes nothing */
    IDN_TABLES_COMPILE, /* also saves the compiled forms, and prints a line for each table */
};

/* Reads every table afresh, and says what is wrong with each. Returns whether all can be used. */
bool idn_tables_check(struct admin *admin, enum idn_tables_job job);

#endif

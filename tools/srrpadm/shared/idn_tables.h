/* The operator's check of the IDN tables that the settings name. */
#ifndef SHARED_IDN_TABLES_H
#define SHARED_IDN_TABLES_H

#include "tools/srrpadm/shared/admin.h"

enum idn_tables_job {
    IDN_TABLES_READ,    /* changes nothing */
    IDN_TABLES_PREPARE, /* does what a request would: saves a compiled form that is needed */
    IDN_TABLES_COMPILE, /* saves all compiled forms anew, and prints a line for each table */
};

/* Says what is wrong with each table. Returns whether all can be used. */
bool idn_tables_check(struct admin *admin, enum idn_tables_job job);

#endif

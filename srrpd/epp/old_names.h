/* The names in a command that IDNA2008 refuses, and that are valid only if the registry has them.
 */
#ifndef EPP_OLD_NAMES_H
#define EPP_OLD_NAMES_H

#include "srrpd/epp/request.h"

/*
 * For the start of the transaction. It refuses the command for a name that the registry does not
 * have, except in a <check>, which only reports that name as invalid.
 */
bool epp_confirm_old_names(struct epp_request *request);

#endif

#include "common/config/contact_words.h"

#include <stddef.h>

const char *const contact_role_words[] = {"registrant", "admin", "tech", "billing", NULL};
const char *const contact_field_words[] = {"name",     "organization", "street",  "city",
                                           "province", "postal-code",  "country", "phone",
                                           "fax",      "email",        NULL};

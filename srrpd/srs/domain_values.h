/* Reads what DomainCreate and DomainUpdate give of a domain. */
#ifndef SRS_DOMAIN_VALUES_H
#define SRS_DOMAIN_VALUES_H

#include "common/registry/operations/domain_details.h"
#include "srrpd/srs/values.h"

struct domain_details domain_values_read(struct reading reading);

#endif

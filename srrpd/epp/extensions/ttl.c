#include "srrpd/epp/extensions/ttl.h"

const struct epp_extension epp_ttl_extensions[] = {{0}};

#include "srrpd/epp/extensions/secdns.h"

const struct epp_extension epp_secdns_extensions[] = {{0}};

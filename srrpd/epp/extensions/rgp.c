#include "srrpd/epp/extensions/rgp.h"

const struct epp_extension epp_rgp_extensions[] = {{0}};

#include "srrpd/epp/extensions/fee.h"

const struct epp_extension epp_fee_extensions[] = {{0}};

#include "srrpd/srs/actions/actions.h"

const struct action_kind price_actions[] = {{0}};

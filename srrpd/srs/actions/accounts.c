#include "srrpd/srs/actions/actions.h"

const struct action_kind account_actions[] = {{0}};

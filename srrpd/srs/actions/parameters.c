#include "srrpd/srs/actions/actions.h"

const struct action_kind parameter_actions[] = {{0}};

/* The transfers of domains and contacts. */
#ifndef EPP_TRANSFER_H
#define EPP_TRANSFER_H

#include "common/registry/objects/transfer_view.h"
#include "srrpd/epp/request.h"

extern const struct epp_command epp_transfer_commands[];

/* Adds the part domain:trnData or contact:trnData. */
void epp_write_transfer(struct epp_request *request, const struct transfer_view *view);

#endif

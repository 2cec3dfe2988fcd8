#include "srrpd/epp/commands/contact_info.h"

#include "common/epp/contact_writer.h"
#include "srrpd/epp/values.h"

void epp_write_contact_info(struct epp_request *request, const struct contact_view *contact)
{
    struct list words = status_words(request->call->arena, status_shown(contact->statuses));
    struct xml_writer *writer = epp_add_part(request, "contact:infData");
    xml_add_element(writer, "contact:id", contact->id);
    xml_add_element(writer, "contact:roid", contact->roid);
    epp_write_statuses(writer, "contact:status", &words);
    epp_write_contact_fields(writer, "contact:", contact);
    epp_write_sponsor_and_dates(writer, "contact:", contact->registrar, &contact->dates, 0);
    if (contact->has_secret)
        epp_write_secret_mark(writer, "contact:");
    epp_write_disclosure(writer, "contact:disclose", contact);
}

#include "common/epp/contact_reader.h"

#include "common/base/text.h"

enum postal_form epp_postal_form_of(const struct xml_element *element)
{
    return text_equal(xml_attribute(element, "type"), epp_postal_types[POSTAL_LOCAL])
               ? POSTAL_LOCAL
               : POSTAL_INTERNATIONAL;
}

struct disclosure epp_disclosure_of(const struct xml_element *disclose, bool allowed)
{
    struct disclosure choices = {0};
    int64_t *chosen = allowed ? &choices.disclosed : &choices.withheld;
    for (const struct epp_disclosable *row = epp_disclosables; row->element; row++) {
        for (const struct xml_element *element = xml_child(disclose, row->element); element;
             element = xml_next_of_name(element)) {
            *chosen |= row->fields;
            if (row->has_type)
                choices.named_in[epp_postal_form_of(element)] |= row->fields;
        }
    }
    return choices;
}

#include "common/epp/service_writer.h"

#include "common/base/text.h"
#include "common/epp/namespaces.h"

/*
 * A registrar can read all that it has given. The data serves to run the registry, the operator's
 * settings and a contact's own choice may publish some of it, and the settings say how long it
 * stays.
 */
#define DATA_COLLECTION_POLICY                                                                     \
    "<access><all/></access><statement><purpose><admin/><prov/></purpose>"                         \
    "<recipient><ours/><public/></recipient><retention><stated/></retention></statement>"

void epp_write_services(struct xml_writer *writer, const char *prefix, const struct config *config)
{
    struct arena *arena = writer->out->arena;
    const char *object = text_join(arena, prefix, "objURI");
    const char *extensions = text_join(arena, prefix, "svcExtension");
    xml_add_element(writer, text_join(arena, prefix, "version"), "1.0");
    xml_add_element(writer, text_join(arena, prefix, "lang"), "en");
    for (enum epp_namespace which = EPP_DOMAIN; which < EPP_NAMESPACES; which++)
        if (epp_is_object(which) && epp_is_offered(config, which))
            xml_add_element(writer, object, epp_namespaces[which].uri);
    xml_open(writer, extensions);
    for (enum epp_namespace which = EPP_DOMAIN; which < EPP_NAMESPACES; which++)
        if (!epp_is_object(which))
            xml_add_element(writer, "extURI", epp_namespaces[which].uri);
    xml_close(writer, extensions);
}

void epp_write_data_policy(struct xml_writer *writer, const char *name)
{
    xml_open(writer, name);
    xml_add_written(writer, DATA_COLLECTION_POLICY);
    xml_close(writer, name);
}

/* The objects and extensions that the server offers, each of which is a namespace. */
#ifndef EPP_NAMESPACES_H
#define EPP_NAMESPACES_H

#include "common/config/config.h"
#include "common/xml/reader.h"
#include "common/xml/writer.h"

enum epp_namespace {
    EPP_CORE,
    EPP_DOMAIN,
    EPP_HOST,
    EPP_CONTACT,
    EPP_SECDNS,
    EPP_RGP,
    EPP_FEE,
    EPP_CHANGE_POLL,
    EPP_LOGIN_SECURITY,
    EPP_SECURE_AUTH,
    EPP_UNHANDLED,
    EPP_TTL,
    EPP_NAMESPACES, /* also stands for one that is not offered */
};

/* By enum epp_namespace. A request's tree has these prefixes, and so has every reply. */
extern const struct xml_namespace epp_namespaces[];

/* Hosts are not offered with host-form = attributes, nor contacts if no zone has any. */
bool epp_is_offered(const struct config *config, enum epp_namespace which);

/* Returns whether it is that of domains, hosts or contacts. */
bool epp_is_object(enum epp_namespace which);

enum epp_namespace epp_namespace_of_uri(const char *uri);

/* By the prefix of an element's name, as in "domain:name". */
enum epp_namespace epp_namespace_of_name(const char *name);

/* Opens an element of one of these namespaces, and declares its prefix if it has one. */
void epp_open_declared(struct xml_writer *writer, const char *name);

#endif

/* Reads an XML document into a tree. Nothing outside the document is ever loaded. */
#ifndef XML_READER_H
#define XML_READER_H

#include "common/xml/tree.h"

/*
 * The root; or NULL, and a fault that names the line and the cause. A DOCTYPE line is allowed, but
 * an internal subset is not, and so no entity can be declared. All text in the tree is UTF-8.
 */
const struct xml_element *xml_read(struct arena *arena, const char *bytes, size_t length,
                                   struct xml_limits limits, const char **fault);

/*
 * As xml_read, but names go by their namespaces, whatever prefixes the document has for them. An
 * element in a listed namespace is "prefix:name", and any other is "{uri}name". An attribute is
 * "{uri}name" if it is in any namespace, and its value is collapsed. Declarations and XML Schema's
 * own attributes, such as xsi:schemaLocation, are left out. The list ends with a NULL uri.
 */
const struct xml_element *xml_read_with_namespaces(struct arena *arena, const char *bytes,
                                                   size_t length, struct xml_limits limits,
                                                   const struct xml_namespace *namespaces,
                                                   const char **fault);

#endif

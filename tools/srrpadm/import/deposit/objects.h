/* Each reads one kind of object, and adds it to the stage if it has a key and a sponsor. */
#ifndef DEPOSIT_OBJECTS_H
#define DEPOSIT_OBJECTS_H

#include "tools/srrpadm/import/deposit/object.h"

void deposit_take_domain(struct deposit_object *object);
void deposit_take_host(struct deposit_object *object);
void deposit_take_contact(struct deposit_object *object);
void deposit_take_registrar(struct deposit_object *object);

/* An NNDN, which is a name that is not a domain, goes on the block list. */
void deposit_take_reserved_name(struct deposit_object *object);

#endif

/*
 * What the SRS's target links in place of OpenPGP, which would take most of its time, and of the
 * start of srrpadm. A job then seems to end at once, having done nothing.
 */
#ifndef FUZZ_STAND_INS_H
#define FUZZ_STAND_INS_H

/* The one good signature, of any document by any key. */
#define STAND_IN_SIGNATURE "good"

/* The stored form of any text that starts with "key". It is one key packet with no numbers. */
#define STAND_IN_KEY "0123456789ABCDEF0123456789ABCDEF01234567 xgYEAAAAABI="

#endif

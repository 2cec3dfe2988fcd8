/* How a call can come out. Each protocol maps these to its own codes, in one table. */
#ifndef CALL_RESULT_H
#define CALL_RESULT_H

enum result {
    RESULT_OK,
    RESULT_FAILED,     /* the store failed; the reason is for the operator alone */
    RESULT_UNREADABLE, /* a record is damaged */
    RESULT_PENDING,    /* run the call's secret_work, then the call again */
    RESULT_TOO_FAST,
    RESULT_TOO_MANY_SESSIONS,
    RESULT_UNSUPPORTED, /* a protocol's version */
    RESULT_UNKNOWN,     /* a command or an attribute */
    RESULT_INVALID,
    RESULT_BAD_ENCODING,
    RESULT_MISSING,
    RESULT_BAD_DATE,
    RESULT_PERIOD_TOO_LONG,
    RESULT_NAME_SERVER_COUNT,
    RESULT_RESTRICTED_ADDRESS,
    RESULT_NOT_UNIQUE,
    RESULT_NO_SUCH_VALUE,
    RESULT_NOT_SETTABLE,
    RESULT_TAKEN,
    RESULT_TAKEN_BY_CALLER,
    RESULT_BLOCKED,
    RESULT_NO_DOMAIN,
    RESULT_NO_CLUSTER,
    RESULT_NO_HOST,
    RESULT_NO_CONTACT,
    RESULT_CONTACT_TAKEN,
    RESULT_CONTACT_IN_USE,
    RESULT_NO_PARENT,
    RESULT_CLUSTER_IN_USE,
    RESULT_HOST_IN_USE,
    RESULT_SERVES_OTHERS,
    RESULT_NO_CREDIT,
    RESULT_WRONG_SECRET,
    RESULT_DENIED,
    RESULT_LOCKED,
    RESULT_HELD,
    RESULT_PARENT_LOCKED,
    RESULT_HOST_LOCKED,
    RESULT_TRANSFER_PENDING,
    RESULT_TRANSFER_REQUESTED,
    RESULT_NO_TRANSFER,
    RESULT_RENEWED_ALREADY,
    RESULT_NOT_RENEWABLE,
    RESULT_TOO_LARGE,
    RESULT_TOO_MANY_GUESSES,
    RESULT_DS_ALGORITHM,
    RESULT_NO_GLUE,
    RESULT_NO_REGISTRAR,
    RESULT_REGISTRAR_TAKEN,
    RESULT_CANNOT_ACT_FOR,
    RESULT_BAD_KEY,
    RESULT_BAD_RANGE,
    RESULT_ACTION_ID_USED,
    RESULT_NO_ACTION,
    RESULT_TERM_TOO_LONG,
    RESULT_ZERO_TERM,
    RESULT_CANCEL_AND_RENEW,
    RESULT_NOT_CANCELLED,
    RESULT_IN_ADD_GRACE,
    RESULT_MANY_TO_TRANSFER,
    RESULT_SCHEDULE_TAKEN,
    RESULT_NO_SCHEDULE,
    RESULT_TOO_FREQUENT,
    RESULT_WEAK_SECRET,
    RESULT_OUT_OF_RANGE,
    RESULT_OWN_OBJECT, /* a registrar asks for the transfer of what it has already */
    RESULT_HAS_HOSTS,
    RESULT_HOST_TAKEN,
    RESULT_HOST_SHARED, /* another registrar's domain uses it */
    RESULT_NO_MESSAGE,
    RESULT_PRICE_NOT_AGREED,
    RESULT_PRICE_REQUIRED, /* the name has its own price, and the request names none */
    RESULT_DS_CONFLICT,    /* a change does not fit the DS records that the domain has */
    RESULT_TTL_FIXED,      /* the records have no TTL that a registrar can choose */
    RESULT_COUNT,
};

#endif

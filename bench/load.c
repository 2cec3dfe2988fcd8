/*
 * The load generator. Each client makes a new connection to 127.0.0.1 for each request, as its own
 * registrar, and checks the reply. Any wrong reply ends the run with an error.
 *
 *     load query|create|floor plain|tls CLIENTS SECONDS NUMBER IDLE PORT... < ACCOUNTS
 *     load epp-check|epp-info|epp-create plain CLIENTS SECONDS NUMBER IDLE PORT... < ACCOUNTS
 *     load rdap|rdap-once plain CLIENTS SECONDS NUMBER IDLE PORT... < ACCOUNTS
 *     load replay plain CLIENTS SECONDS NUMBER IDLE PORT < REQUESTS
 *
 * ACCOUNTS has a line "ID SECRET CLUSTER" for each registrar. Domain n belongs to registrar n
 * modulo their count. A query asks for a random domain below NUMBER; registrations count up from
 * it. IDLE more connections are held open meanwhile. SIGTERM ends the run early. Prints JSON.
 *
 * In EPP each client logs in before the clock starts, and keeps its one connection. With `rdap`
 * it keeps its connection too, and with `rdap-once` it makes a new one for each look-up.
 *
 * `replay` goes round REQUESTS, which each end with a NUL, and sends at most NUMBER. A reply ends
 * with its connection. The caller checks them: they follow the JSON in the order of their requests,
 * with a NUL after each text.
 */
#include "bench/epp.h"
#include "bench/rdap.h"
#include "bench/support.h"
#include "common/base/date.h"
#include "common/base/text.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <netinet/tcp.h>
#include <openssl/ssl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define CLIENT_LIMIT 64
#define TIMEOUT_MILLISECONDS 60000

enum mode {
    QUERY,
    CREATE,
    FLOOR,
    REPLAY,
    EPP,
    RDAP,
};

struct mode_name {
    const char *name;
    enum mode mode;
    enum epp_load epp_load;
    bool keeps_connection;
};

static const struct mode_name modes[] = {
    {"query", .mode = QUERY},
    {"create", .mode = CREATE},
    {"floor", .mode = FLOOR},
    {"replay", .mode = REPLAY},
    {"epp-check", EPP, EPP_CHECK, .keeps_connection = true},
    {"epp-info", EPP, EPP_INFO, .keeps_connection = true},
    {"epp-create", EPP, EPP_CREATE, .keeps_connection = true},
    {"rdap", RDAP, .keeps_connection = true},
    {"rdap-once", .mode = RDAP},
};

struct client {
    char id[65], secret[65], cluster[20], terms[128];
    uint64_t random;
    uint16_t port;
    int descriptor;
    SSL *tls;
    bool sent;
    double started;
    const char *request;
    char own_request[REQUEST_SIZE], expected[EXPECTED_SIZE], reply[16384];
    size_t request_length, reply_length;
    size_t place; /* of a replayed request, among all that are sent */
};

struct run {
    enum mode mode;
    enum epp_load epp_load;
    bool keeps_connection;
    SSL_CTX *tls;
    struct client clients[CLIENT_LIMIT];
    int64_t client_count, account_count;
    _Atomic int64_t number;
    struct list requests; /* to replay */
    double deadline;
    pthread_mutex_t lock; /* over what follows */
    struct arena arena;
    double *latencies;
    size_t done;
    struct list replies; /* one for each replayed request that was begun */
};

static volatile sig_atomic_t stopping;

static int connect_to(uint16_t port, int flags)
{
    struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    int descriptor = socket(AF_INET, SOCK_STREAM | flags, 0);
    if (descriptor < 0 || (connect(descriptor, (struct sockaddr *)&address, sizeof address) != 0 &&
                           errno != EINPROGRESS))
        fail("cannot connect", strerror(errno));
    return descriptor;
}

/* A registration takes the next new number. A query picks one of the client's own domains. */
static uint64_t choose_domain(struct run *run, struct client *client)
{
    if (run->mode == CREATE || (run->mode == EPP && run->epp_load == EPP_CREATE))
        return (uint64_t)run->number++;
    uint64_t accounts = (uint64_t)run->account_count;
    uint64_t domains_each = (uint64_t)run->number / accounts;
    client->random = client->random * 6364136223846793005U + 1442695040888963407U;
    return (client->random >> 33) % domains_each * accounts + (uint64_t)(client - run->clients);
}

static void write_srrp_request(const struct run *run, struct client *client, const char *domain)
{
    int length = snprintf(client->own_request, sizeof client->own_request,
                          "%s DOMAIN SRRP/1.0\r\nregistrar-id=%s\r\nregistrar-auth=%s\r\n"
                          "domain-name=%s\r\n%s",
                          run->mode == CREATE ? "CREATE" : "QUERY", client->id, client->secret,
                          domain, run->mode == CREATE ? client->terms : "");
    client->request_length = (size_t)length + 1;
    if (run->mode == CREATE)
        snprintf(client->expected, sizeof client->expected,
                 "\ncluster-id=%s\r\nexpire-date=", client->cluster);
    else if (run->mode == QUERY)
        snprintf(client->expected, sizeof client->expected, "\ndomain-name=%s\r\n", domain);
}

static void write_request(struct run *run, struct client *client)
{
    /* Scatters the names over the whole table, with no two alike. workload.py does the same. */
    char domain[32];
    snprintf(domain, sizeof domain, "d%" PRIu32 ".example",
             (uint32_t)(choose_domain(run, client) * 2654435761U));
    client->request = client->own_request;
    if (run->mode == EPP)
        client->request_length =
            epp_write_request(client->own_request, client->expected, run->epp_load, domain);
    else if (run->mode == RDAP)
        client->request_length = rdap_write_request(client->own_request, client->expected, domain);
    else
        write_srrp_request(run, client, domain);
}

/* Returns whether one was left to send. */
static bool take_request(struct run *run, struct client *client)
{
    pthread_mutex_lock(&run->lock);
    client->place = run->replies.count;
    bool is_left = client->place < (size_t)run->number;
    if (is_left)
        list_add(&run->arena, &run->replies, "");
    pthread_mutex_unlock(&run->lock);
    client->request = run->requests.items[client->place % run->requests.count];
    client->request_length = strlen(client->request);
    return is_left;
}

static void send_request(struct client *client)
{
    ssize_t sent;
    bool failed;
    if (client->tls) {
        sent = SSL_write(client->tls, client->request, (int)client->request_length);
        failed = SSL_get_error(client->tls, (int)sent) == SSL_ERROR_SSL;
    } else {
        sent = write(client->descriptor, client->request, client->request_length);
        failed = errno != EAGAIN;
    }
    client->sent = sent == (ssize_t)client->request_length;
    if (!client->sent && failed)
        fail("cannot send", strerror(errno));
}

static void open_connection(const struct run *run, struct client *client)
{
    int yes = 1;
    client->descriptor = connect_to(client->port, SOCK_NONBLOCK);
    if (run->tls) {
        client->tls = SSL_new(run->tls);
        if (!client->tls || !SSL_set_fd(client->tls, client->descriptor) ||
            setsockopt(client->descriptor, IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes) != 0)
            fail("cannot start", "TLS");
        SSL_set_connect_state(client->tls);
    }
}

static void close_connection(struct client *client)
{
    SSL_free(client->tls);
    close(client->descriptor);
    client->descriptor = -1;
}

static void open_kept_connections(struct run *run)
{
    if (run->tls)
        fail("kept connections", "they are measured without TLS");
    for (struct client *client = run->clients; client < run->clients + run->client_count;
         client++) {
        client->descriptor = connect_to(client->port, 0);
        if (run->mode == EPP)
            epp_log_in(client->descriptor, client->id, client->secret);
        if (fcntl(client->descriptor, F_SETFL, O_NONBLOCK) != 0)
            fail("cannot stop blocking", strerror(errno));
    }
}

static void begin(struct run *run, struct client *client)
{
    if (run->mode != REPLAY)
        write_request(run, client);
    else if (!take_request(run, client))
        return;
    client->started = date_monotonic();
    client->reply_length = 0;
    if (!run->keeps_connection)
        open_connection(run, client);
    send_request(client);
}

static bool is_whole(const struct run *run, const struct client *client)
{
    if (run->mode == EPP)
        return epp_is_whole(client->reply, client->reply_length);
    if (run->mode == RDAP)
        return rdap_is_whole(client->reply, client->reply_length);
    return client->reply[client->reply_length - 1] == '\0';
}

/* Returns whether the reply is whole. */
static bool receive_reply(const struct run *run, struct client *client)
{
    for (;;) {
        char *end = client->reply + client->reply_length;
        size_t room = sizeof client->reply - 1 - client->reply_length;
        ssize_t got;
        bool must_wait;
        if (client->tls) {
            got = SSL_read(client->tls, end, (int)room);
            must_wait = got < 0 && SSL_get_error(client->tls, (int)got) == SSL_ERROR_WANT_READ;
        } else {
            got = read(client->descriptor, end, room);
            must_wait = got < 0 && errno == EAGAIN;
        }
        if (must_wait)
            return false;
        if (got == 0 && room > 0 && run->mode == REPLAY)
            return true;
        if (got <= 0)
            fail("the reply was cut", run->mode == EPP ? client->expected : client->request);
        client->reply_length += (size_t)got;
        end[got] = '\0';
        if (is_whole(run, client))
            return true;
    }
}

static void finish(struct run *run, struct client *client)
{
    if (run->mode == EPP)
        epp_check_reply(client->reply, client->expected);
    else if (run->mode == RDAP)
        rdap_check_reply(client->reply, client->expected);
    else if (run->mode != REPLAY &&
             (!text_starts(client->reply, "200 ") || !strstr(client->reply, client->expected)))
        fail("wrong reply", client->reply);
    double latency = date_monotonic() - client->started;
    pthread_mutex_lock(&run->lock);
    run->latencies = arena_grow(&run->arena, run->latencies, run->done, sizeof *run->latencies);
    run->latencies[run->done++] = latency;
    if (run->mode == REPLAY)
        run->replies.items[client->place] =
            arena_copy(&run->arena, client->reply, client->reply_length);
    pthread_mutex_unlock(&run->lock);
}

static void advance(struct run *run, struct client *client)
{
    if (!client->sent) {
        send_request(client);
    } else if (receive_reply(run, client)) {
        finish(run, client);
        bool goes_on = !stopping && date_monotonic() < run->deadline;
        if (!run->keeps_connection || !goes_on)
            close_connection(client);
        if (goes_on)
            begin(run, client);
    }
}

/* The clients of one thread. */
struct share {
    struct run *run;
    struct client *clients;
    int64_t count;
};

static void *drive(void *argument)
{
    const struct share *share = argument;
    struct pollfd watched[CLIENT_LIMIT] = {0};
    for (int64_t i = 0; i < share->count; i++)
        begin(share->run, &share->clients[i]);
    for (bool active = share->count > 0 && share->clients[0].descriptor >= 0; active;) {
        for (int64_t i = 0; i < share->count; i++) {
            const struct client *client = &share->clients[i];
            bool writing = !client->sent && (!client->tls || SSL_want_write(client->tls));
            watched[i] =
                (struct pollfd){.fd = client->descriptor, .events = writing ? POLLOUT : POLLIN};
        }
        if (poll(watched, (nfds_t)share->count, TIMEOUT_MILLISECONDS) == 0)
            fail("no reply", "the server hangs");
        active = false;
        for (int64_t i = 0; i < share->count; i++) {
            if (watched[i].revents)
                advance(share->run, &share->clients[i]);
            if (share->clients[i].descriptor >= 0)
                active = true;
        }
    }
    return NULL;
}

/* A connection costs its client more than it costs the floor, so one thread would set the pace. */
static void drive_all(struct run *run)
{
    int64_t half = run->client_count / 2;
    struct share first = {run, run->clients, half},
                 second = {run, run->clients + half, run->client_count - half};
    pthread_t thread;
    if (pthread_create(&thread, NULL, drive, &first) != 0)
        fail("cannot start", "a thread");
    drive(&second);
    pthread_join(thread, NULL);
}

static int compare(const void *one, const void *other)
{
    return (*(const double *)one > *(const double *)other) -
           (*(const double *)one < *(const double *)other);
}

static void report(struct run *run, double seconds)
{
    if (!run->latencies)
        fail("no reply", "no client");
    qsort(run->latencies, run->done, sizeof *run->latencies, compare);
    printf("{\"count\": %zu, \"rate\": %.1f, \"p50\": %.3f, \"p99\": %.3f, \"worst\": %.3f}\n",
           run->done, (double)run->done / seconds, run->latencies[run->done / 2] * 1e3,
           run->latencies[run->done * 99 / 100] * 1e3, run->latencies[run->done - 1] * 1e3);
    if (run->mode == REPLAY)
        write_text("");
    for (size_t i = 0; i < run->replies.count; i++)
        write_text(run->replies.items[i]);
}

static int64_t number_from(const char *text, int64_t maximum)
{
    int64_t number = 0;
    if (!text_parse_number(text, 0, maximum, &number))
        fail("not a number in range", text);
    return number;
}

static void read_accounts(struct run *run, char **ports, int port_count)
{
    for (struct client *client = run->clients;
         run->account_count < CLIENT_LIMIT &&
         scanf("%64s %64s %19s", client->id, client->secret, client->cluster) == 3;
         client++) {
        client->port = (uint16_t)number_from(ports[run->account_count++ % port_count], UINT16_MAX);
        /* Another sequence each time, or a run would find the last one's pages in the cache. */
        client->random = (uint64_t)(date_monotonic() * 1e9) * (uint64_t)run->account_count;
        /* Two years: a real registry's old domains do not all expire with today's new ones. */
        snprintf(client->terms, sizeof client->terms,
                 "domain-auth=a secret for transfers\r\nexpire-date=%s\r\ncluster-id=%s",
                 date_format(&run->arena, date_add_months(date_of(time(NULL)), 24)),
                 client->cluster);
    }
    if (run->account_count < run->client_count || run->number < run->account_count ||
        run->client_count == 0)
        fail("too few", "accounts, domains or clients");
}

static void read_requests(struct run *run, const char *port)
{
    run->requests = read_texts(&run->arena);
    for (int64_t i = 0; i < run->client_count; i++) {
        run->clients[i].port = (uint16_t)number_from(port, UINT16_MAX);
        run->clients[i].descriptor = -1;
    }
}

static void stop(int number)
{
    stopping = number;
}

static const struct mode_name *find_mode(const char *name)
{
    for (size_t i = 0; i < COUNT(modes); i++)
        if (text_equal(modes[i].name, name))
            return &modes[i];
    fail("no such mode", name);
}

int main(int count, char **words)
{
    static struct run run = {.lock = PTHREAD_MUTEX_INITIALIZER};
    if (count < 8)
        fail("usage", "load MODE plain|tls CLIENTS SECONDS NUMBER IDLE PORT...");
    signal(SIGPIPE, SIG_IGN);
    signal(SIGTERM, stop);
    const struct mode_name *mode = find_mode(words[1]);
    run.mode = mode->mode;
    run.epp_load = mode->epp_load;
    run.keeps_connection = mode->keeps_connection;
    run.tls = text_equal(words[2], "tls") ? SSL_CTX_new(TLS_client_method()) : NULL;
    run.client_count = number_from(words[3], CLIENT_LIMIT);
    run.number = number_from(words[5], UINT32_MAX);

    if (run.mode == REPLAY)
        read_requests(&run, words[7]);
    else
        read_accounts(&run, words + 7, count - 7);
    if (run.keeps_connection)
        open_kept_connections(&run);

    size_t idle_count = (size_t)number_from(words[6], 100000);
    int *idle = arena_allocate(&run.arena, (idle_count + 1) * sizeof *idle);
    for (size_t i = 0; i < idle_count; i++)
        idle[i] = connect_to(run.clients[0].port, 0);
    if (idle_count)
        usleep(200000);
    double start = date_monotonic();
    run.deadline = start + strtod(words[4], NULL);
    drive_all(&run);
    double seconds = date_monotonic() - start;
    for (size_t i = 0; i < idle_count; i++)
        if (recv(idle[i], (char[1]){0}, 1, MSG_DONTWAIT) >= 0 || errno != EAGAIN)
            fail("an idle connection", "did not stay open");
    report(&run, seconds);
    return EXIT_SUCCESS;
}

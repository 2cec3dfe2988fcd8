#include "common/store/berkeley/gate.h"

#include "common/base/date.h"
#include "common/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* Byte locks on the gate file, which are independent of its flock. */
enum {
    TURNSTILE_BYTE,
    PIN_BYTE,
};

static bool lock_byte(const struct gate *gate, int command, short type, off_t byte)
{
    struct flock lock = {.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
    return fcntl(gate->descriptor, command, &lock) == 0;
}

static bool lock_turnstile(const struct gate *gate, bool wait)
{
    return lock_byte(gate, wait ? F_OFD_SETLKW : F_OFD_SETLK, F_WRLCK, TURNSTILE_BYTE);
}

static bool lock_gate(const struct gate *gate, bool wait)
{
    return flock(gate->descriptor, LOCK_EX | (wait ? 0 : LOCK_NB)) == 0;
}

static void interrupt(int number)
{
    (void)number;
}

/* Neither lock has a timeout, so a repeating timer interrupts the wait to look at the clock. */
static bool wait_for(const struct gate *gate, bool (*lock)(const struct gate *, bool),
                     double deadline)
{
    if (lock(gate, false))
        return true;
    struct sigaction action = {.sa_handler = interrupt};
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGALRM};
    struct itimerspec every = {{.tv_nsec = 100000000}, {.tv_nsec = 100000000}};
    sigset_t alarm;
    timer_t timer;
    sigemptyset(&alarm);
    sigaddset(&alarm, SIGALRM);
    if (sigaction(SIGALRM, &action, NULL) != 0 || sigprocmask(SIG_UNBLOCK, &alarm, NULL) != 0 ||
        timer_create(CLOCK_MONOTONIC, &event, &timer) != 0)
        return false;
    int cause = timer_settime(timer, 0, &every, NULL) == 0 ? EINTR : errno;
    while (cause == EINTR) {
        if (date_monotonic() > deadline)
            cause = ETIMEDOUT;
        else
            cause = lock(gate, true) ? 0 : errno;
    }
    timer_delete(timer);
    errno = cause;
    return cause == 0;
}

/*
 * flock alone would let a busy process leave and come straight back in, ahead of all who wait.
 * So a process first takes a second lock, the turnstile, which the next in line holds as it waits.
 */
static bool pass(const struct gate *gate, bool newcomer, double deadline)
{
    /* Waking the next in line takes longer than a turn, so a first turn may use that gap. */
    if (newcomer && lock_gate(gate, false))
        return true;
    if (!wait_for(gate, lock_turnstile, deadline))
        return false;
    bool locked = wait_for(gate, lock_gate, deadline);
    int cause = errno;
    lock_byte(gate, F_OFD_SETLK, F_UNLCK, TURNSTILE_BYTE);
    errno = cause;
    return locked;
}

/* The lock means nothing if someone has removed or replaced the file since it was opened. */
static bool is_current(const struct gate *gate, const char *path)
{
    struct stat named;
    return stat(path, &named) == 0 && file_is_open_as(gate->descriptor, &named);
}

/* Ctrl-Z at an operator's terminal must not stop a process that others are waiting for. */
static void defer_terminal_stop(int how)
{
    sigset_t stop;
    sigemptyset(&stop);
    sigaddset(&stop, SIGTSTP);
    sigprocmask(how, &stop, NULL);
}

bool gate_enter(struct gate *gate, const char *path, int64_t seconds)
{
    double deadline = date_monotonic() + (double)seconds;
    defer_terminal_stop(SIG_BLOCK);
    while (!gate->held) {
        bool newcomer = gate->descriptor < 0;
        if (newcomer)
            gate->descriptor = open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600);
        if (gate->descriptor < 0 || !pass(gate, newcomer, deadline)) {
            defer_terminal_stop(SIG_UNBLOCK);
            return false;
        }
        gate->held = is_current(gate, path);
        if (!gate->held)
            gate_close(gate);
    }
    if (pread(gate->descriptor, &gate->state, sizeof gate->state, 0) != sizeof gate->state)
        gate->state = (struct gate_state){0};
    return true;
}

bool gate_mark(struct gate *gate, enum gate_mark mark)
{
    gate->state.mark = mark;
    struct gate_state state = gate->state;
    errno = ENOSPC; /* the cause of a short write */
    return pwrite(gate->descriptor, &state, sizeof state, 0) == sizeof state;
}

void gate_leave(struct gate *gate)
{
    if (flock(gate->descriptor, LOCK_UN) != 0)
        gate_close(gate);
    gate->held = false;
    defer_terminal_stop(SIG_UNBLOCK);
}

void gate_close(struct gate *gate)
{
    if (gate->descriptor >= 0)
        close(gate->descriptor);
    gate->descriptor = -1;
}

bool gate_pin_logs(struct gate *gate, bool pinned)
{
    return lock_byte(gate, F_OFD_SETLK, pinned ? F_RDLCK : F_UNLCK, PIN_BYTE);
}

bool gate_logs_pinned(const struct gate *gate)
{
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = PIN_BYTE, .l_len = 1};
    return fcntl(gate->descriptor, F_OFD_GETLK, &lock) != 0 || lock.l_type != F_UNLCK;
}

uint64_t gate_this_boot(void)
{
    char text[37] = "";
    int descriptor = open("/proc/sys/kernel/random/boot_id", O_RDONLY | O_CLOEXEC);
    bool known = descriptor >= 0 && read(descriptor, text, sizeof text - 1) > 0;
    if (descriptor >= 0)
        close(descriptor);
    if (known) {
        uint64_t boot = 0;
        for (const char *at = text; *at; at++)
            boot = boot * 131 + (unsigned char)*at;
        return boot;
    }
    /* Without /proc, use the time of the boot. Setting the clock then costs one recovery. */
    struct timespec now, up;
    clock_gettime(CLOCK_REALTIME, &now);
    clock_gettime(CLOCK_BOOTTIME, &up);
    time_t booted = now.tv_sec - up.tv_sec;
    if (now.tv_nsec < up.tv_nsec)
        booted--;
    return (uint64_t)booted;
}

#include "srrpd/driver/inetd.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

/* A copy that is never closed, so its number cannot come to mean another socket. */
static volatile sig_atomic_t socket_copy = -1;
static volatile sig_atomic_t parent;

/* The port is freed here and now: the event loop may be waiting for the store. */
static void on_parent_end(int signal_number)
{
    (void)signal_number;
    int saved = errno;
    /* A parent that lives shares the socket, and will need it for the next server. */
    if (getppid() != parent)
        shutdown(socket_copy, SHUT_RDWR);
    kill(getpid(), SIGTERM);
    errno = saved;
}

/* Where /proc hides other users' processes, the usual parent is assumed. */
static bool is_inetd(pid_t process)
{
    char path[64], name[64] = "";
    snprintf(path, sizeof path, "/proc/%d/comm", (int)process);
    FILE *file = fopen(path, "re");
    if (!file)
        return true;
    bool found = fgets(name, sizeof name, file) && strstr(name, "inetd");
    fclose(file);
    return found;
}

void inetd_stop_with_parent(int listening_socket)
{
    parent = getppid();
    if (!is_inetd(parent))
        return;
    socket_copy = fcntl(listening_socket, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    struct sigaction action = {.sa_handler = on_parent_end, .sa_flags = SA_RESTART};
    if (sigaction(SIGUSR1, &action, NULL) == 0 && prctl(PR_SET_PDEATHSIG, SIGUSR1) == 0 &&
        getppid() != parent)
        raise(SIGUSR1);
}

/* Ties a resident server to the xinetd or inetd that started it. */
#ifndef DRIVER_INETD_H
#define DRIVER_INETD_H

/*
 * When that parent ends, the server gives up the listening socket and stops as on SIGTERM. If it
 * kept the port, the next xinetd could not bind it and would turn the service off. Under any other
 * parent this does nothing, since a launcher may hand over a socket and leave.
 */
void inetd_stop_with_parent(int listening_socket);

#endif

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Wait for news from the kernel as a user's program would, for up to 5 s.
 *
 *   await poll FILE     until poll() says that the sysfs file changed; print it
 *   await uevent KEY    until a uevent has that variable; print all its variables
 */

#include <fcntl.h>
#include <linux/netlink.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define PATIENCE_MS	5000

static char text[4096];

static int await_poll(const char *path)
{
	struct pollfd file = { .fd = open(path, O_RDONLY), .events = POLLPRI };
	ssize_t len;

	if (read(file.fd, text, sizeof(text)) < 0 || poll(&file, 1, PATIENCE_MS) != 1)
		return 1;

	len = pread(file.fd, text, sizeof(text), 0);
	return len < 0 || write(STDOUT_FILENO, text, len) != len;
}

static int await_uevent(const char *key)
{
	struct sockaddr_nl kernel = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	struct pollfd events = { .events = POLLIN };

	events.fd = socket(AF_NETLINK, SOCK_DGRAM, NETLINK_KOBJECT_UEVENT);
	if (bind(events.fd, (struct sockaddr *)&kernel, sizeof(kernel)))
		return 1;

	while (poll(&events, 1, PATIENCE_MS) == 1) {
		ssize_t len = recv(events.fd, text, sizeof(text) - 1, 0);

		if (len < 0)
			return 1;
		for (ssize_t i = 0; i < len; i++)
			text[i] = text[i] ?: '\n';
		text[len] = 0;
		if (strstr(text, key))
			return fputs(text, stdout) < 0;
	}
	return 1;
}

int main(int argc, char **argv)
{
	if (argc != 3)
		return 2;
	return strcmp(argv[1], "poll") ? await_uevent(argv[2]) : await_poll(argv[2]);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Send one packet on the loopback device, for the netdev trigger to show.
 * The test kernels have no IP, which would add an eighth to their build.
 */

#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <stdio.h>
#include <sys/socket.h>

#define LOOPBACK_INDEX	1

int main(void)
{
	struct sockaddr_ll to = { .sll_family = AF_PACKET, .sll_ifindex = LOOPBACK_INDEX };
	char frame[ETH_ZLEN] = {};
	int fd = socket(AF_PACKET, SOCK_RAW, 0);

	if (fd < 0 || sendto(fd, frame, sizeof(frame), 0, (struct sockaddr *)&to, sizeof(to)) < 0) {
		perror("packet");
		return 1;
	}
	return 0;
}

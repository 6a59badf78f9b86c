/* SPDX-License-Identifier: GPL-2.0-only */
/* The K610A8's packet mode: framing, receipts and resending. */

#ifndef VFD_PACKET_H
#define VFD_PACKET_H

#include "receive.h"

/**
 * struct vfd_packer - sends bytes in packets
 * @sender: takes the packets
 * @receiver: has their receipts
 * @resends: packets sent again
 */
struct vfd_packer {
	struct vfd_sender *sender;
	struct vfd_receiver *receiver;
	unsigned long resends;
};

int vfd_packet_send(struct vfd_packer *packer, const struct vfd_byte *bytes, unsigned int count);
int vfd_packet_flush(struct vfd_packer *packer);

#endif

// SPDX-License-Identifier: GPL-2.0-only
/* The K610A8's packet mode: 02H, length, data, sum of the data, 03H. */
#include "internal.h"

#define HEADER		0x02
#define FOOTER		0x03
#define MAX_DATA	32
#define FRAMING_BYTES	4

static void refuse(struct emu *e, enum emu_fault_kind kind, const char *cause)
{
	e->k610.packet_len = 0;
	emu_fault(e, kind, cause);
	emu_send(e, 'E');
}

static void unpack(struct emu *e, const u8 *data, unsigned int len)
{
	unsigned int i;
	u8 sum = 0;

	for (i = 0; i < len; i++)
		sum += data[i];

	if (data[len + 1] != FOOTER) {
		refuse(e, EMU_FAULT_PACKET, "packet does not end with 03H");
	} else if (data[len] != sum) {
		refuse(e, EMU_FAULT_PACKET, "packet with a wrong sum");
	} else if (e->queued + len > emu_buffer_size(e)) {
		refuse(e, EMU_FAULT_OVERFLOW, "no room for the packet in the receive buffer");
	} else {
		e->k610.packet_len = 0;
		emu_send(e, 'P');
		for (i = 0; i < len; i++)
			emu_enqueue(e, data[i]);
	}
}

void emu_k610_packet_byte(struct emu *e, u8 byte)
{
	struct emu_k610 *k = &e->k610;

	/* No fault: an SPI host has to clock out something to fetch the reply. */
	if (!k->packet_len && byte != HEADER) {
		e->count.ignored++;
		return;
	}
	k->packet[k->packet_len++] = byte;
	if (k->packet_len == 2 && byte > MAX_DATA)
		refuse(e, EMU_FAULT_PACKET, "packet of more than 32 bytes");
	else if (k->packet_len == k->packet[1] + FRAMING_BYTES)
		unpack(e, k->packet + 2, k->packet[1]);
}

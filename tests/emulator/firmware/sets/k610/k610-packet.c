// SPDX-License-Identifier: GPL-2.0-only
/* The K610A8's packet mode: 02H, length, data, sum of the data, 03H. */
#include "k610-parts.h"

#define HEADER		0x02
#define FOOTER		0x03
#define MAX_DATA	32
#define FRAMING_BYTES	4

static void refuse(struct emu_core *c, enum emu_fault_kind kind, const char *cause)
{
	k610_of(c)->packet.len = 0;
	emu_fault(&c->log, kind, cause);
	emu_send(c, 'E');
}

static void unpack(struct emu_core *c, const u8 *data, unsigned int len)
{
	unsigned int i;
	u8 sum = 0;

	for (i = 0; i < len; i++)
		sum += data[i];

	if (data[len + 1] != FOOTER) {
		refuse(c, EMU_FAULT_PACKET, "packet does not end with 03H");
	} else if (data[len] != sum) {
		refuse(c, EMU_FAULT_PACKET, "packet with a wrong sum");
	} else if (c->queue.count + len > emu_buffer_size(c)) {
		refuse(c, EMU_FAULT_OVERFLOW, "no room for the packet in the receive buffer");
	} else {
		k610_of(c)->packet.len = 0;
		emu_send(c, 'P');
		for (i = 0; i < len; i++)
			emu_enqueue(c, data[i]);
	}
}

void emu_k610_packet_byte(struct emu_core *c, u8 byte)
{
	struct k610_packet *p = &k610_of(c)->packet;

	/* No fault: an SPI host has to clock out something to fetch the reply. */
	if (!p->len && byte != HEADER) {
		if (k610_of(c)->readings.run_strays && c->queue.count < emu_buffer_size(c))
			emu_enqueue(c, byte);
		else
			c->log.count.ignored++;
		return;
	}
	p->byte[p->len++] = byte;
	if (p->len == 2 && byte > MAX_DATA)
		refuse(c, EMU_FAULT_PACKET, "packet of more than 32 bytes");
	else if (p->len == p->byte[1] + FRAMING_BYTES)
		unpack(c, p->byte + 2, p->byte[1]);
}

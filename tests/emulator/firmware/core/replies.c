// SPDX-License-Identifier: GPL-2.0-only
/* The bytes that wait to go to the host. */
#include "core-parts.h"

u8 emu_fetch_reply(struct emu_core *c)
{
	struct emu_replies *r = &c->replies;
	u8 byte = r->byte[r->head];

	r->head = (r->head + 1) % EMU_REPLIES;
	r->count--;
	return byte;
}

void emu_send(struct emu_core *c, u8 byte)
{
	struct emu_replies *r = &c->replies;

	if (!c->set.replies || c->link == EMU_PARALLEL)
		return;
	if (r->count == EMU_REPLIES)
		emu_fetch_reply(c);
	r->byte[(r->head + r->count++) % EMU_REPLIES] = byte;
}

void emu_send_when_done(struct emu_core *c, u8 byte)
{
	struct emu_replies *r = &c->replies;

	if (r->stage_len < EMU_REPLIES)
		r->staged[r->stage_len++] = byte;
}

void emu_send_staged(struct emu_core *c)
{
	struct emu_replies *r = &c->replies;
	unsigned int i;

	for (i = 0; i < r->stage_len; i++)
		emu_send(c, r->staged[i]);
	r->stage_len = 0;
}

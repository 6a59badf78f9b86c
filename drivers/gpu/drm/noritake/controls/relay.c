// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends the raw channel's commands. Each goes out whole and between two of the
 * driver's own, so the keypad and sysfs work on and the module stays in step.
 */

#include "relay.h"

/* A longer command is waited for without the wire, so that a signal or suspend can end the wait. */
#define VFD_RELAY_LONG_US	100000

/* Sends the request in the encoder. */
static int vfd_relay_ask(struct vfd_wire *wire, const struct vfd_framer *framer,
			 struct vfd_answer *answer)
{
	const struct vfd_stream *stream = &vfd_wire_encoder(wire)->stream;
	bool checksum = framer->command.flags & VFD_COMMAND_CHECKSUM;
	enum vfd_question question = checksum ? VFD_ASKED_ANY_CHECKSUM : VFD_ASKED_PORT;
	struct vfd_link *link = vfd_wire_link(wire);
	u8 sum = vfd_link_sum(link) + vfd_sum(stream->bytes, stream->count);
	u8 prefix = vfd_link_prefix(link, question, framer->packets);
	int ret;

	ret = vfd_wire_ask(wire, question, 0);
	if (ret < 0)
		return ret == -ENODATA ? 0 : ret;

	if (prefix)
		answer->bytes[answer->count++] = prefix;

	/* The user's sum lacks the driver's own bytes, and has the hex digits. */
	answer->bytes[answer->count++] = checksum ? ret - sum + framer->sum : ret;

	return 0;
}

static int vfd_relay_transmit(struct vfd_wire *wire, const struct vfd_framer *framer,
			      struct vfd_answer *answer)
{
	unsigned int flags = framer->command.flags, sent = 0;
	struct vfd_link *link = vfd_wire_link(wire);
	int ret;

	if (flags & VFD_COMMAND_READ && framer->dialect.rs_line) {
		ret = vfd_link_read_lines(link, flags & VFD_COMMAND_READ_RS_LOW);
		if (ret >= 0)
			answer->bytes[answer->count++] = ret;
		return min(ret, 0);
	}

	while ((sent = vfd_framer_encode(framer, vfd_wire_encoder(wire), sent)) < framer->count) {
		ret = vfd_wire_send_as_timed(wire);
		if (ret)
			return ret;
	}
	if (flags & VFD_COMMAND_REPLY)
		return vfd_relay_ask(wire, framer, answer);

	ret = vfd_wire_send_as_timed(wire);
	if (flags & VFD_COMMAND_CLEARS_SUM)
		vfd_link_clear_sum(link);
	if (framer->command.busy_us > VFD_RELAY_LONG_US)
		vfd_wire_note_long_command(wire);

	return ret;
}

/* Sends the command that @framer has completed, and adds any reply to the empty @answer. */
int vfd_relay(struct vfd_engine *engine, struct vfd_framer *framer, struct vfd_answer *answer)
{
	struct vfd_wire *wire = vfd_engine_borrow(engine);
	unsigned int flags = framer->command.flags;
	int ret;

	if (!wire)
		return -EIO;

	/* An idle line would pass for an answer. */
	if (flags & VFD_COMMAND_REPLY && vfd_link_is_deaf(vfd_wire_link(wire))) {
		vfd_engine_give_back(engine, 0);
		return -EOPNOTSUPP;
	}

	ret = vfd_engine_hand_over(engine) ?: vfd_relay_transmit(wire, framer, answer);
	if (flags & VFD_COMMAND_CLEARS_SUM)
		framer->sum = 0;

	if (vfd_engine_give_back(engine, ret))
		return -EIO;

	/* The command is sent, so a signal that cuts this short is the caller's to notice. */
	vfd_engine_wait_long_command(engine);

	return 0;
}

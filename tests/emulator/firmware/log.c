// SPDX-License-Identifier: GPL-2.0-only
/*
 * Faults are what a datasheet forbids or what a module loses. Events are lawful
 * things that do not show in the dots.
 */
#include "internal.h"

static const char * const fault_names[] = {
	[EMU_FAULT_EARLY] = "early",
	[EMU_FAULT_OVERFLOW] = "overflow",
	[EMU_FAULT_NOT_READY] = "not-ready",
	[EMU_FAULT_CLOCK] = "clock",
	[EMU_FAULT_LINE] = "line",
	[EMU_FAULT_PINS] = "pins",
	[EMU_FAULT_PACKET] = "packet",
	[EMU_FAULT_HEX] = "hex",
	[EMU_FAULT_ESCAPE] = "escape",
	[EMU_FAULT_COMMAND] = "command",
	[EMU_FAULT_OPERAND] = "operand",
	[EMU_FAULT_OFF_GLASS] = "off-glass",
	[EMU_FAULT_CURSOR] = "cursor",
	[EMU_FAULT_TEXT] = "text",
};

const char *emu_fault_name(enum emu_fault_kind kind)
{
	return fault_names[kind];
}

void emu_fault(struct emu *e, enum emu_fault_kind kind, const char *cause)
{
	/* The first faults name the cause; later ones are mostly its echo. */
	if (e->count.faults < EMU_FAULTS)
		e->fault[e->count.faults] = (struct emu_fault) { e->now, kind, cause, e->byte };
	e->count.faults++;

	if (e->model->part == EMU_GW64 && e->link == EMU_UART && e->running &&
	    (kind == EMU_FAULT_LINE || kind == EMU_FAULT_OVERFLOW || kind == EMU_FAULT_COMMAND))
		emu_send(e, 'E');
}

const struct emu_fault *emu_fault_at(const struct emu *e, unsigned int i)
{
	return i < EMU_FAULTS && i < e->count.faults ? &e->fault[i] : NULL;
}

/* Long data goes on in further events of the same name. */
void emu_event(struct emu *e, const char *name, const u8 *data, unsigned int len)
{
	unsigned int done = 0;

	e->in_text = false;
	do {
		struct emu_event *event = &e->event[e->count.events++ % EMU_EVENTS];

		event->time = e->now;
		event->name = name;
		event->x = e->x;
		event->y = e->y;
		for (event->len = 0; done < len && event->len < EMU_EVENT_DATA; done++)
			event->data[event->len++] = data[done];
	} while (done < len);
}

/* Characters with no command between them share an event. */
void emu_text_event(struct emu *e, u8 character)
{
	struct emu_event *last = &e->event[(e->count.events - 1) % EMU_EVENTS];

	e->count.characters++;
	if (e->set.text_fault)
		emu_fault(e, EMU_FAULT_TEXT, "a character, where only pictures were expected");
	if (e->in_text && last->len < EMU_EVENT_DATA)
		last->data[last->len++] = character;
	else
		emu_event(e, "text", &character, 1);
	e->in_text = true;
}

const struct emu_event *emu_event_at(const struct emu *e, unsigned int i)
{
	u64 n = i + (e->count.events > EMU_EVENTS ? e->count.events - EMU_EVENTS : 0);

	return n < e->count.events ? &e->event[n % EMU_EVENTS] : NULL;
}

void emu_eeprom_write(struct emu *e)
{
	e->count.eeprom_writes++;
	emu_event(e, "eeprom-write", &e->parser.opcode, 1);
}

void emu_clear(struct emu *e)
{
	memset(&e->count, 0, sizeof(e->count));
	e->in_text = false;
	if (e->trace)
		e->trace->count = 0;
}

int emu_peek(const struct emu *e, const char *name)
{
	if (emu_is_k610(e) && !strcmp(name, "hex"))
		return e->k610.hex;
	if (e->model->part == EMU_7806A && !strcmp(name, "wants_luminance"))
		return e->lcd.wants_luminance;
	return -1;
}

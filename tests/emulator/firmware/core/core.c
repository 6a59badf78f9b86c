// SPDX-License-Identifier: GPL-2.0-only
/* Joins the core's parts and the command set into one module. */
#include "core-parts.h"

static void tell_fault(void *owner, enum emu_fault_kind kind)
{
	struct emu_core *c = owner;

	if (c->commands->fault)
		c->commands->fault(c, kind);
}

void emu_core_join(struct emu_core *c)
{
	c->log.now = &c->now;
	c->log.cursor = &c->canvas.cursor;
	c->log.on_fault = tell_fault;
	c->log.owner = c;
	c->canvas.glass = &c->glass;
	c->canvas.log = &c->log;
}

void emu_core_init(struct emu_core *c, const struct emu_model *model, enum emu_link link)
{
	unsigned int i;

	c->model = model;
	c->commands = model->commands;
	c->link = link;
	c->port_in = 0xff;
	c->canvas.text_wraps = c->commands->text_wraps;
	for (i = 0; i < EMU_TIMES; i++)
		c->us[i] = model->us[i] ?: c->commands->us[i];
	for (i = 0; i < EMU_ALARMS; i++)
		emu_set_alarm(c, i, EMU_NEVER, NULL);
	emu_core_join(c);
	emu_glass_init(&c->glass, model->width, model->height);
	emu_factory_settings(c);
	if (c->commands->init)
		c->commands->init(c);

	/* As if switched on long ago. */
	emu_set_supply(c, true, false);
	emu_finish_at_once(c);
	c->replies.count = 0;
	emu_log_clear(&c->log);
}

bool emu_core_word(struct emu_core *c, const char **at)
{
	return emu_settings_word(c, at) || emu_supply_word(c, at) || emu_signals_word(c, at) ||
	       (c->commands->word && c->commands->word(c, at));
}

bool emu_core_in_command(const struct emu_core *c)
{
	return emu_parsing(c) || (c->commands->in_command && c->commands->in_command(c));
}

bool emu_core_lit(const struct emu_core *c)
{
	bool hidden = c->commands->hides_cursor && c->commands->hides_cursor(c);

	return emu_glass_lit(&c->glass, c->canvas.cursor_on && !hidden);
}

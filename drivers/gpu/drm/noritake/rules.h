/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The rules that say which property suits which model, on which of the model's interfaces.
 *
 * config.c checks a device's properties against these rules, and sysfs takes from them which
 * fast options a panel has. The rules also compile on the host, where tests/test_rules.py
 * compares the schema, the overlays and vfdctl with them.
 */

#ifndef VFD_RULES_H
#define VFD_RULES_H

#include "protocol/protocol.h"

/* The longest idle timeout in seconds. One day is our own choice. */
#define VFD_MAX_IDLE_TIMEOUT	(24 * 60 * 60)

/* The SPI clock is assumed: users report that 500 kHz works. */
#define VFD_SPI_DEFAULT_HZ	500000
/* The slowest SPI clock that is accepted. This limit is our own choice. */
#define VFD_SPI_MIN_HZ		1000
/* The fastest SPI clock for most models. It is assumed: users report that 1.25 MHz fails. */
#define VFD_SPI_MAX_HZ		1000000

/**
 * struct vfd_rule - where one property may be used; a member that is zero restricts nothing
 * @property: the name of the property
 * @features: VFD_HAS_* flags, of which the model must have at least one
 * @interfaces: the VFD_IFACE_* flags of the interfaces on which the property may be used
 * @suits: a further test of the model and the interface, for what the flags cannot express
 * @uses_port: true if the property uses the I/O port, whose pins some interfaces occupy
 * @needs: another property that must be present too
 * @or_needs: a property that may be present in place of @needs
 * @excludes: another property that must be absent
 * @min: the lowest value, if @max is set
 * @max: the highest value, for a number that has the same range on every model
 * @fast: the VFD_FAST_* flag that the property turns on
 */
struct vfd_rule {
	const char *property;
	unsigned int features;
	unsigned int interfaces;
	bool (*suits)(const struct vfd_model *model, unsigned int interface);
	bool uses_port;
	const char *needs;
	const char *or_needs;
	const char *excludes;
	u32 min;
	u32 max;
	unsigned int fast;
};

/* The table ends with a rule that has no property. */
extern const struct vfd_rule vfd_rules[];

bool vfd_port_is_bus(const struct vfd_model *model, unsigned int interface);
bool vfd_rule_allows(const struct vfd_rule *rule, const struct vfd_model *model,
		     unsigned int interface);
unsigned int vfd_switchable_fast_options(const struct vfd_model *model, unsigned int interface,
					 const struct vfd_options *options);

static inline u32 vfd_max_spi_hz(const struct vfd_model *model)
{
	return model->firmware->max_spi_hz ?: VFD_SPI_MAX_HZ;
}

#endif

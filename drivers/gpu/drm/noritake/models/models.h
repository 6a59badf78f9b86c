/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The table of modules. Each folder below holds one command set, and all that is
 * known of its firmware.
 *
 * It is pure, so it compiles on the host too, and it may use protocol/ alone.
 * The layers in between never see it: they get a &struct vfd_model from the top.
 */

#ifndef VFD_MODELS_H
#define VFD_MODELS_H

#include "../protocol/protocol.h"

/*
 * A row is a &struct vfd_model: the part number in lower case and as printed, the
 * firmware, the glass in dots and in millimetres, and the interfaces.
 * Whoever expands the table defines VFD_MODEL() first, to take what it needs.
 */
#define VFD_MODEL_TABLE {									\
	VFD_MODEL("gu84x16d-k610a1", "GU84x16D-K610A1", &vfd_gu84, 84, 16, 35, 9,		\
		  VFD_IFACE_SPI),								\
	VFD_MODEL("gw64x16c-k610a", "GW64x16C-K610A", &vfd_gw64, 64, 16, 20, 5,		\
		  VFD_IFACE_SPI | VFD_IFACE_UART),						\
	VFD_MODEL("gu126x64d-k610a4", "GU126x64D-K610A4", &vfd_k610a4, 126, 64, 57, 29,		\
		  VFD_IFACE_SPI | VFD_IFACE_UART | VFD_IFACE_PARALLEL),				\
	VFD_MODEL("gu144x16d-k610a8", "GU144x16D-K610A8", &vfd_k610a8, 144, 16, 57, 8,		\
		  VFD_IFACE_SPI | VFD_IFACE_UART | VFD_IFACE_I2C | VFD_IFACE_PARALLEL),		\
	VFD_MODEL("gu280x16g-7806a", "GU280X16G-7806A", &vfd_7806a, 280, 16, 137, 11,		\
		  VFD_IFACE_SPI | VFD_IFACE_UART | VFD_IFACE_PARALLEL),				\
	{ }											\
}

/* Ends with a row that has no id. */
extern const struct vfd_model vfd_models[];

const struct vfd_model *vfd_model_find(const char *part);

#endif

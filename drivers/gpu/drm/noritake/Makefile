# SPDX-License-Identifier: GPL-2.0-only

# Out of tree there is no Kconfig: build every part that the kernel can carry.
ifneq ($(KBUILD_EXTMOD),)
CONFIG_DRM_NORITAKE_VFD := m
CONFIG_DRM_NORITAKE_VFD_SPI := $(if $(CONFIG_SPI_MASTER),m)
endif

noritake-vfd-y := \
	vfd_backlight.o \
	vfd_busy.o \
	vfd_config.o \
	vfd_convert.o \
	vfd_debugfs.o \
	vfd_draw.o \
	vfd_drv.o \
	vfd_fbdev.o \
	vfd_flip.o \
	vfd_kms.o \
	vfd_link.o \
	vfd_model.o \
	vfd_pace.o \
	vfd_plan.o \
	vfd_plane.o \
	vfd_protocol.o \
	vfd_protocol_7806.o \
	vfd_protocol_gu84.o \
	vfd_protocol_gw64.o \
	vfd_protocol_k610.o \
	vfd_recover.o \
	vfd_refresh.o \
	vfd_sysfs.o \
	vfd_worker.o
noritake-vfd-spi-y := vfd_spi.o

obj-$(CONFIG_DRM_NORITAKE_VFD) += noritake-vfd.o
obj-$(CONFIG_DRM_NORITAKE_VFD_SPI) += noritake-vfd-spi.o

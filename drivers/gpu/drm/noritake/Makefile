# SPDX-License-Identifier: GPL-2.0-only

# Out of tree there is no Kconfig: build every part that the kernel can carry.
ifneq ($(KBUILD_EXTMOD),)
CONFIG_DRM_NORITAKE_VFD := m
CONFIG_DRM_NORITAKE_VFD_SPI := $(if $(CONFIG_SPI_MASTER),m)
CONFIG_DRM_NORITAKE_VFD_SERDEV := $(if $(CONFIG_SERIAL_DEV_BUS),m)
CONFIG_DRM_NORITAKE_VFD_I2C := $(if $(CONFIG_I2C),m)
CONFIG_DRM_NORITAKE_VFD_PARALLEL := m
CONFIG_DRM_NORITAKE_VFD_RAW ?= y
ccflags-$(CONFIG_DRM_NORITAKE_VFD_RAW) += -DCONFIG_DRM_NORITAKE_VFD_RAW=1
endif

noritake-vfd-y := \
	vfd_backlight.o \
	vfd_busy.o \
	vfd_check.o \
	vfd_config.o \
	vfd_convert.o \
	vfd_costs.o \
	vfd_debugfs.o \
	vfd_draw.o \
	vfd_drv.o \
	vfd_fbdev.o \
	vfd_flip.o \
	vfd_gpio.o \
	vfd_keypad.o \
	vfd_kms.o \
	vfd_link.o \
	vfd_model.o \
	vfd_pace.o \
	vfd_packet.o \
	vfd_plan.o \
	vfd_plan_areas.o \
	vfd_plan_search.o \
	vfd_plan_sweep.o \
	vfd_plane.o \
	vfd_protocol.o \
	vfd_protocol_7806.o \
	vfd_protocol_gu84.o \
	vfd_protocol_gw64.o \
	vfd_protocol_k610.o \
	vfd_receive.o \
	vfd_recover.o \
	vfd_refresh.o \
	vfd_reply.o \
	vfd_sysfs.o \
	vfd_worker.o
noritake-vfd-$(CONFIG_DRM_NORITAKE_VFD_RAW) += \
	vfd_commands_7806.o \
	vfd_commands_gu84.o \
	vfd_commands_gw64.o \
	vfd_commands_k610.o \
	vfd_framer.o \
	vfd_raw.o \
	vfd_raw_send.o \
	vfd_splash.o
noritake-vfd-spi-y := vfd_spi.o
noritake-vfd-serdev-y := vfd_serdev.o
noritake-vfd-i2c-y := vfd_i2c.o
noritake-vfd-parallel-y := vfd_parallel.o

obj-$(CONFIG_DRM_NORITAKE_VFD) += noritake-vfd.o
obj-$(CONFIG_DRM_NORITAKE_VFD_SPI) += noritake-vfd-spi.o
obj-$(CONFIG_DRM_NORITAKE_VFD_SERDEV) += noritake-vfd-serdev.o
obj-$(CONFIG_DRM_NORITAKE_VFD_I2C) += noritake-vfd-i2c.o
obj-$(CONFIG_DRM_NORITAKE_VFD_PARALLEL) += noritake-vfd-parallel.o

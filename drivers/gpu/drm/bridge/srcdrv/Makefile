# SPDX-License-Identifier: GPL-2.0-only

# Within an older kernel's tree, src is relative to the top.
here := $(if $(wildcard $(src)/compat/probe.sh),$(src),$(srctree)/$(src))

ccflags-y := -I$(here) $(shell $(CONFIG_SHELL) $(here)/compat/probe.sh $(srctree)/include)

objects = $(patsubst $(here)/%.c,%.o,$(sort $(wildcard $(here)/$1/*.c)))

# Only inspection models the chips and prints reports.
core_for_inspect := $(addprefix core/,fastpath_scalar.o gate_report.o mapper.o model.o \
	pipeline.o pixel_codes.o report.o)

srcdrv-y := $(filter-out $(core_for_inspect),$(call objects,core)) \
	compat/bridge.o \
	srcdrv_bridge.o \
	srcdrv_controls.o \
	srcdrv_dacs.o \
	srcdrv_firmware.o \
	srcdrv_formats.o \
	srcdrv_modes.o \
	srcdrv_module.o \
	srcdrv_monitor.o \
	srcdrv_power.o \
	srcdrv_state.o \
	srcdrv_supplies.o
srcdrv-$(CONFIG_OF) += srcdrv_crash.o srcdrv_of.o srcdrv_of_supplies.o srcdrv_panel.o \
	srcdrv_platform.o
srcdrv-$(CONFIG_DRM_SRCDRV_INSPECT) += $(core_for_inspect) $(call objects,inspect)
srcdrv-$(CONFIG_DRM_SRCDRV_BENCH) += $(call objects,bench)
obj-$(CONFIG_DRM_SRCDRV) += srcdrv.o

srcdrv_virt-y := \
	compat/vblank.o \
	virt/virt_crc.o \
	virt/virt_crtc.o \
	virt/virt_drv.o \
	virt/virt_output.o \
	virt/virt_params.o \
	virt/virt_plane.o \
	virt/virt_writeback.o
obj-$(CONFIG_DRM_SRCDRV_VIRT) += srcdrv_virt.o

# SPDX-License-Identifier: GPL-2.0-only

# Within an older kernel's tree, src is relative to the top.
here := $(if $(wildcard $(src)/compat/probe.sh),$(src),$(srctree)/$(src))

ccflags-y := -I$(here) $(shell $(CONFIG_SHELL) $(here)/compat/probe.sh $(srctree)/include)

srcdrv-y := $(patsubst $(here)/%.c,%.o,$(sort $(wildcard $(here)/core/*.c))) \
	compat/bridge.o \
	srcdrv_bench.o \
	srcdrv_bench_pins.o \
	srcdrv_bridge.o \
	srcdrv_color.o \
	srcdrv_composer.o \
	srcdrv_controls.o \
	srcdrv_debugfs.o \
	srcdrv_debugfs_status.o \
	srcdrv_debugfs_voltages.o \
	srcdrv_firmware.o \
	srcdrv_formats.o \
	srcdrv_host.o \
	srcdrv_inspect.o \
	srcdrv_mapping.o \
	srcdrv_modes.o \
	srcdrv_module.o \
	srcdrv_monitor.o \
	srcdrv_power.o \
	srcdrv_scanout.o \
	srcdrv_snapshot.o \
	srcdrv_state.o \
	srcdrv_supplies.o
srcdrv-$(CONFIG_OF) += srcdrv_platform.o srcdrv_of.o srcdrv_panel.o
obj-$(CONFIG_DRM_SRCDRV) += srcdrv.o

srcdrv_virt-y := \
	compat/vblank.o \
	virt/virt_crc.o \
	virt/virt_crtc.o \
	virt/virt_drv.o \
	virt/virt_output.o \
	virt/virt_params.o \
	virt/virt_plane.o
obj-$(CONFIG_DRM_SRCDRV_VIRT) += srcdrv_virt.o

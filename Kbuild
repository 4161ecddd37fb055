# SPDX-License-Identifier: GPL-2.0-only
#
# For builds outside a kernel tree: make -C KDIR M=$PWD
# CONFIG_DRM_SRCDRV_INSPECT=n or CONFIG_DRM_SRCDRV_BENCH=n leaves that part out, as in Kconfig.

export CONFIG_DRM_SRCDRV := m
export CONFIG_DRM_SRCDRV_INSPECT := y
inspect := $(filter y,$(CONFIG_DRM_SRCDRV_INSPECT))
export CONFIG_DRM_SRCDRV_BENCH := $(inspect)
export CONFIG_DRM_SRCDRV_VIRT := $(and $(inspect),$(CONFIG_DRM_GEM_SHMEM_HELPER),m)
bench := $(filter y,$(CONFIG_DRM_SRCDRV_BENCH))

$(if $(bench),$(if $(inspect),,$(error CONFIG_DRM_SRCDRV_BENCH needs CONFIG_DRM_SRCDRV_INSPECT)))

subdir-ccflags-y := -I$(src)/include $(if $(inspect),-DCONFIG_DRM_SRCDRV_INSPECT=1) \
	$(if $(bench),-DCONFIG_DRM_SRCDRV_BENCH=1)
obj-m := drivers/gpu/drm/bridge/srcdrv/
obj-$(SRCDRV_TESTS) += tests/

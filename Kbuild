# SPDX-License-Identifier: GPL-2.0-only
#
# For builds outside a kernel tree: make -C KDIR M=$PWD

export CONFIG_DRM_SRCDRV := m
export CONFIG_DRM_SRCDRV_VIRT := $(if $(CONFIG_DRM_GEM_SHMEM_HELPER),m)

subdir-ccflags-y := -I$(src)/include
obj-m := drivers/gpu/drm/bridge/srcdrv/
obj-$(SRCDRV_TESTS) += tests/

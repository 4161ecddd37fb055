/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * srcdrv_test_board: the parts of a board around the bridge, for devicetree
 * overlays. Its files are in the debugfs directory of the same name.
 */
#ifndef SRCDRV_TEST_BOARD_H
#define SRCDRV_TEST_BOARD_H

#include <linux/debugfs.h>
#include <linux/platform_device.h>

extern struct dentry *board_directory;
extern struct platform_driver board_backlight_driver;
extern struct platform_driver board_dac_bus_driver;
extern struct platform_driver board_enables_driver;
extern struct platform_driver board_host_driver;
extern struct platform_driver board_pins_driver;
extern struct platform_driver board_supply_driver;

/* Adds a line to the "log" file, after the time in milliseconds. */
__printf(1, 2) void board_log(const char *format, ...);

/* True for the n-th call after n was written to "fail_nth". */
bool board_should_fail(void);

/* Makes a directory for a device, until it is unbound. */
struct dentry *board_device_directory(struct device *dev);

#endif /* SRCDRV_TEST_BOARD_H */

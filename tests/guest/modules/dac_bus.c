// SPDX-License-Identifier: GPL-2.0-only
/*
 * "test,dac-bus": an I2C adapter on which every address answers as an AD5673R. It logs
 * each change of an output as dacN=WORD, where 65536 would be the full scale.
 *
 * After "fail_after" more transfers, the next "failures" of them fail. With "fails_late"
 * they fail only after the DAC has taken them, as when an acknowledgment is lost.
 */

#include <linux/i2c.h>
#include <linux/of.h>

#include "board.h"

#define OUTPUTS			16
#define WRITE_AND_UPDATE	3

struct dac_bus {
	struct i2c_adapter adapter;
	u16 word[OUTPUTS];
	u32 fail_after;
	u32 failures;
	bool fails_late;
};

static int dac_bus_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct dac_bus *bus = container_of(adapter, struct dac_bus, adapter);
	bool fails = !bus->fail_after && bus->failures;
	const u8 *bytes = messages->buf;
	u16 output, word;

	if (count != 1 || messages->flags & I2C_M_RD || messages->len != 3)
		return -EOPNOTSUPP;
	bus->fail_after -= !!bus->fail_after;
	bus->failures -= fails;
	output = bytes[0] % OUTPUTS;
	word = bytes[1] << 8 | bytes[2];
	if ((!fails || bus->fails_late) && bytes[0] >> 4 == WRITE_AND_UPDATE &&
	    word != bus->word[output]) {
		bus->word[output] = word;
		board_log("dac%u=%u", output, word);
	}
	return fails ? -EIO : count;
}

static u32 dac_bus_functions(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

static const struct i2c_algorithm dac_bus_algorithm = {
	.master_xfer = dac_bus_transfer,
	.functionality = dac_bus_functions,
};

static int dac_bus_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct dac_bus *bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	struct dentry *directory;

	if (!bus)
		return -ENOMEM;
	/* What a bootloader has left on the first outputs. */
	of_property_read_variable_u16_array(dev->of_node, "words-at-boot", bus->word, 1, OUTPUTS);
	directory = board_device_directory(dev);
	debugfs_create_u32("fail_after", 0600, directory, &bus->fail_after);
	debugfs_create_u32("failures", 0600, directory, &bus->failures);
	debugfs_create_bool("fails_late", 0600, directory, &bus->fails_late);
	strscpy(bus->adapter.name, "test-dac-bus");
	bus->adapter.owner = THIS_MODULE;
	bus->adapter.algo = &dac_bus_algorithm;
	bus->adapter.dev.parent = dev;
	bus->adapter.dev.of_node = dev->of_node;
	return devm_i2c_add_adapter(dev, &bus->adapter);
}

static const struct of_device_id dac_bus_match[] = { { .compatible = "test,dac-bus" }, { } };

struct platform_driver board_dac_bus_driver = {
	.probe = dac_bus_probe,
	.driver = { .name = "test-dac-bus", .of_match_table = dac_bus_match },
};

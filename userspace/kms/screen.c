// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* One connector of a KMS device, through the legacy calls that every driver has. */

#include <endian.h>
#include <fcntl.h>
#include <glob.h>
#include <sys/mman.h>
#include <unistd.h>

#include <xf86drm.h>
#include <xf86drmMode.h>

#include "kms/screen.h"

#define VIRTUAL_DRIVER	"srcdrv"

static struct srcdrv_string connector_name(const drmModeConnector *connector)
{
	struct srcdrv_string name;

	snprintf(name.text, sizeof(name.text), "%s-%u",
		 drmModeGetConnectorTypeName(connector->connector_type) ?: "Unknown",
		 connector->connector_type_id);
	return name;
}

static bool is_usable(const drmModeConnector *connector)
{
	return connector->connection != DRM_MODE_DISCONNECTED && connector->count_modes;
}

static bool is_named(const drmModeConnector *connector, const char *name)
{
	u32 id;

	if (srcdrv_span_integer(srcdrv_span_of(name), &id))
		return id == connector->connector_id;
	return !strcasecmp(name, connector_name(connector).text);
}

/* The CRTC that drives the connector now, else the first that can. */
static u32 find_crtc(const struct screen *screen, const drmModeRes *resources)
{
	const drmModeConnector *connector = screen->connector;
	u32 crtc_id = 0;
	int i;

	for (i = 0; i < connector->count_encoders; i++) {
		drmModeEncoder *encoder = drmModeGetEncoder(screen->fd, connector->encoders[i]);
		int first = encoder ? ffs(encoder->possible_crtcs) : 0;

		if (encoder && encoder->encoder_id == connector->encoder_id && encoder->crtc_id)
			crtc_id = encoder->crtc_id;
		else if (!crtc_id && first && first <= resources->count_crtcs)
			crtc_id = resources->crtcs[first - 1];
		drmModeFreeEncoder(encoder);
	}
	return crtc_id;
}

/* Takes the named connector; without a name a DPI one, and failing that any if @any. */
static void choose_connector(struct screen *screen, const drmModeRes *resources, const char *name,
			     bool any, struct srcdrv_error *others)
{
	bool exact = false;
	int i;

	for (i = 0; i < resources->count_connectors && !exact; i++) {
		drmModeConnector *next = drmModeGetConnector(screen->fd, resources->connectors[i]);

		if (next && is_usable(next)) {
			srcdrv_error_append(others, " %s", connector_name(next).text);
			exact = name ? is_named(next, name) :
				       next->connector_type == DRM_MODE_CONNECTOR_DPI;
			if (exact || (any && !name && !screen->connector)) {
				drmModeFreeConnector(screen->connector);
				screen->connector = next;
				continue;
			}
		}
		drmModeFreeConnector(next);
	}
}

static int open_device(struct screen *screen, const char *device, const char *connector, bool any,
		       struct srcdrv_error *error)
{
	struct srcdrv_error others = {};
	drmModeRes *resources;

	*screen = (struct screen){ .fd = open(device, O_RDWR | O_CLOEXEC | O_NOCTTY) };
	if (screen->fd < 0)
		return srcdrv_fail(error, errno == EACCES ? -EACCES : -EIO, "%.100s: %s", device,
				   strerror(errno));
	snprintf(screen->device, sizeof(screen->device), "%s", device);
	resources = drmModeGetResources(screen->fd);
	if (!resources) {
		screen_close(screen);
		return srcdrv_fail(error, -ENODEV, "%.100s: this is not a KMS device", device);
	}
	choose_connector(screen, resources, connector, any, &others);
	if (screen->connector) {
		screen->name = connector_name(screen->connector);
		screen->crtc_id = find_crtc(screen, resources);
	}
	drmModeFreeResources(resources);
	if (screen->connector)
		return 0;
	screen_close(screen);
	return srcdrv_fail(error, -ENODEV, "%.100s: no display on %s; connected:%s", device,
			   connector ? srcdrv_quote(srcdrv_span_of(connector)).text : "any connector",
			   others.text[0] ? others.text : " none");
}

bool screen_is_virtual(const struct screen *screen)
{
	drmVersion *version = drmGetVersion(screen->fd);
	bool found = version && !strcmp(version->name, VIRTUAL_DRIVER);

	drmFreeVersion(version);
	return found;
}

/* Without options, take only the virtual device or a DPI panel, never a desktop's display. */
static int search_devices(struct screen *screen, const char *connector, struct srcdrv_error *error)
{
	struct srcdrv_error cause, denied = {};
	struct screen next;
	glob_t cards = {};
	size_t i;

	glob(DRM_DIR_NAME "/card*", 0, NULL, &cards);
	for (i = 0; i < cards.gl_pathc; i++) {
		int ret = open_device(&next, cards.gl_pathv[i], connector, false, &cause);

		if (ret == -EACCES)
			denied = cause;
		if (!ret && (!screen->connector ||
			     (screen_is_virtual(&next) && !screen_is_virtual(screen)))) {
			screen_close(screen);
			*screen = next;
		} else {
			screen_close(&next);
		}
	}
	globfree(&cards);
	if (screen->connector)
		return 0;
	if (denied.text[0])
		return srcdrv_fail(error, -EACCES, "%s; join the group that owns it, or be root",
				   denied.text);
	return srcdrv_fail(error, -ENODEV,
			   "no KMS device has a display on %s; load srcdrv_virt, or name one with --device",
			   connector ? srcdrv_quote(srcdrv_span_of(connector)).text :
			   "a DPI connector");
}

/**
 * screen_open() - find a display and take it over
 * @screen: receives it; needs screen_close() in any case
 * @device: a device node, or NULL to search
 * @connector: a connector's name or number, or NULL for the likeliest
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int screen_open(struct screen *screen, const char *device, const char *connector,
		struct srcdrv_error *error)
{
	int ret;

	*screen = (struct screen){ .fd = -1 };
	ret = device ? open_device(screen, device, connector, true, error) :
		       search_devices(screen, connector, error);
	if (ret || drmIsMaster(screen->fd) || !drmSetMaster(screen->fd))
		return ret;
	return srcdrv_fail(error, -EBUSY,
			   "%s: another program holds the display; stop it, or switch to a text console",
			   screen->device);
}

/**
 * screen_close() - let a display go, and the picture on it
 * @screen: from screen_open()
 */
void screen_close(struct screen *screen)
{
	drmModeFreeConnector(screen->connector);
	if (screen->fd >= 0)
		close(screen->fd);
	*screen = (struct screen){ .fd = -1 };
}

static struct srcdrv_mode mode_from_kms(const drmModeModeInfo *info)
{
	return (struct srcdrv_mode){
		info->clock,
		{ info->hdisplay, info->hsync_start, info->hsync_end, info->htotal,
		  info->flags & DRM_MODE_FLAG_PHSYNC },
		{ info->vdisplay, info->vsync_start, info->vsync_end, info->vtotal,
		  info->flags & DRM_MODE_FLAG_PVSYNC },
	};
}

/**
 * screen_find_mode() - the display's best mode of a size
 * @screen: the display
 * @width: in pixels, or 0 for any size
 * @height: in lines
 * @found: receives the preferred mode of that size, else the first
 *
 * Return: whether there is one.
 */
bool screen_find_mode(const struct screen *screen, u32 width, u32 height,
		      struct srcdrv_mode *found)
{
	const drmModeConnector *connector = screen->connector;
	const drmModeModeInfo *mode, *best = NULL;

	for (mode = connector->modes; mode < connector->modes + connector->count_modes; mode++) {
		if (width && (mode->hdisplay != width || mode->vdisplay != height))
			continue;
		if (!best || (mode->type & ~best->type & DRM_MODE_TYPE_PREFERRED))
			best = mode;
	}
	if (best)
		*found = mode_from_kms(best);
	return best;
}

/* Return: the display's own mode with that timing, else a user-defined one. */
static drmModeModeInfo mode_to_kms(const struct screen *screen, const struct srcdrv_mode *mode)
{
	const struct srcdrv_axis *h = &mode->h, *v = &mode->v;
	drmModeModeInfo info = {
		.clock = mode->clock_khz,
		.hdisplay = h->active, .hsync_start = h->sync_start, .hsync_end = h->sync_end,
		.htotal = h->total,
		.vdisplay = v->active, .vsync_start = v->sync_start, .vsync_end = v->sync_end,
		.vtotal = v->total,
		.flags = (h->sync_positive ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
			 (v->sync_positive ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC),
		.type = DRM_MODE_TYPE_USERDEF,
	};
	int i;

	for (i = 0; i < screen->connector->count_modes; i++) {
		struct srcdrv_mode listed = mode_from_kms(&screen->connector->modes[i]);

		if (srcdrv_mode_equal(&listed, mode))
			return screen->connector->modes[i];
	}
	snprintf(info.name, sizeof(info.name), "%ux%u", h->active, v->active);
	return info;
}

/* The buffer lives as long as its framebuffer. Return: 0, or nonzero with errno set. */
static int make_framebuffer(int fd, const struct picture *picture, u32 *id)
{
	struct drm_mode_create_dumb dumb = {
		.width = picture->width, .height = picture->height, .bpp = 32
	};
	struct drm_mode_map_dumb map = {};
	u32 line, x;
	u8 *bytes;

	if (drmIoctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb))
		return -1;
	map.handle = dumb.handle;
	if (drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		return -1;
	bytes = mmap(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, map.offset);
	if (bytes == MAP_FAILED)
		return -1;
	for (line = 0; line < picture->height; line++) {
		u32 *row = (u32 *)(bytes + (size_t)line * dumb.pitch);

		for (x = 0; x < picture->width; x++)
			row[x] = htole32(picture_line(picture, line)[x]);
	}
	munmap(bytes, dumb.size);
	if (drmModeAddFB(fd, dumb.width, dumb.height, 24, 32, dumb.pitch, dumb.handle, id))
		return -1;
	return drmIoctl(fd, DRM_IOCTL_MODE_DESTROY_DUMB,
			&(struct drm_mode_destroy_dumb){ dumb.handle });
}

/**
 * screen_show() - put a picture up, until the next or screen_close()
 * @screen: the display
 * @picture: of the mode's size
 * @mode: a timing that srcdrv_mode_check() accepts
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EIO.
 */
int screen_show(struct screen *screen, const struct picture *picture,
		const struct srcdrv_mode *mode, struct srcdrv_error *error)
{
	drmModeModeInfo info = mode_to_kms(screen, mode);
	u32 framebuffer_id;

	if (make_framebuffer(screen->fd, picture, &framebuffer_id))
		return srcdrv_fail(error, -EIO, "%s: no XRGB8888 framebuffer of %ux%u: %s",
				   screen->device, picture->width, picture->height,
				   strerror(errno));
	if (drmModeSetCrtc(screen->fd, screen->crtc_id, framebuffer_id, 0, 0,
			   &screen->connector->connector_id, 1, &info))
		return srcdrv_fail(error, -EIO,
				   "%s: %s refuses %ux%u with a pixel clock of %s MHz (%s); a srcdrv bridge gives its reason in the debugfs file 'status'",
				   screen->device, screen->name.text, picture->width,
				   picture->height, SRCDRV_MHZ(info.clock), strerror(errno));
	/* Only now, because removing a framebuffer that is up turns the display off. */
	if (screen->framebuffer_id)
		drmModeRmFB(screen->fd, screen->framebuffer_id);
	screen->framebuffer_id = framebuffer_id;
	return 0;
}

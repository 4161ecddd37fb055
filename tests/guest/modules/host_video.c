// SPDX-License-Identifier: GPL-2.0-only
/*
 * The test host's video, which it logs. These properties of its node choose the
 * kind of host:
 *
 * vblanks		it has a vblank interrupt
 * video-starts		"early" in the CRTC's enable, "late" after every bridge's
 *			enable, or by default in the encoder's
 * connector-only	it takes the bus format and the edge from the connector
 * no-shutdown		at unbind it stops its video without telling the bridge
 *
 * Writing 1 to its file "stalled" stops the video and the vblanks unannounced.
 */

#include <linux/media-bus-format.h>
#include <linux/of.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "board.h"
#include "host_video.h"

#define FRAME_MS	16

enum start { START_IN_ENCODER, START_EARLY, START_LATE };

struct video {
	struct drm_crtc *crtc;
	struct timer_list timer;
	enum start start;
	bool connector_only;
	bool no_shutdown;
	bool running;
	bool stalled;
};

static struct video *to_video(struct drm_device *drm)
{
	return drm->dev_private;
}

static void next_frame(struct timer_list *timer)
{
	struct video *video = container_of(timer, struct video, timer);

	if (!READ_ONCE(video->stalled))
		drm_crtc_handle_vblank(video->crtc);
	mod_timer(timer, jiffies + msecs_to_jiffies(FRAME_MS));
}

static void start(struct video *video, const char *details)
{
	board_log("video=1%s", details);
	video->running = true;
	if (!drm_dev_has_vblank(video->crtc->dev))
		return;
	drm_crtc_vblank_on(video->crtc);
	mod_timer(&video->timer, jiffies + msecs_to_jiffies(FRAME_MS));
}

static void stop(struct video *video)
{
	if (!video->running)
		return;
	board_log("video=0");
	video->running = false;
	timer_delete_sync(&video->timer);
	if (drm_dev_has_vblank(video->crtc->dev))
		drm_crtc_vblank_off(video->crtc);
}

int host_video_enable_vblank(struct drm_crtc *crtc)
{
	return 0;
}

void host_video_disable_vblank(struct drm_crtc *crtc)
{
}

void host_video_crtc_enable(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	if (to_video(crtc->dev)->start == START_EARLY)
		start(to_video(crtc->dev), "");
}

void host_video_crtc_disable(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	stop(to_video(crtc->dev));
}

/* As vc4 does, a host that reads the connector sends RGB666 unless that names a format. */
static struct drm_bus_cfg connector_bus(const struct drm_connector *connector)
{
	const struct drm_display_info *info = &connector->display_info;

	return (struct drm_bus_cfg){
		info->num_bus_formats ? info->bus_formats[0] : MEDIA_BUS_FMT_RGB666_1X18,
		info->bus_flags
	};
}

void host_video_encoder_enable(struct drm_encoder *encoder, struct drm_atomic_commit *commit)
{
	struct drm_bridge *bridge = list_first_entry(&encoder->bridge_chain, struct drm_bridge,
						     chain_node);
	struct drm_bus_cfg bus = drm_atomic_get_new_bridge_state(commit, bridge)->input_bus_cfg;
	struct video *video = to_video(encoder->dev);
	char details[64];

	if (video->start != START_IN_ENCODER)
		return;
	if (video->connector_only)
		bus = connector_bus(drm_atomic_get_new_connector_for_encoder(commit, encoder));
	snprintf(details, sizeof(details), " format=%#x sample=%s%s", bus.format,
		 bus.flags & DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE ? "rising" : "",
		 bus.flags & DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE ? "falling" : "");
	start(video, details);
}

void host_video_encoder_disable(struct drm_encoder *encoder, struct drm_atomic_commit *commit)
{
	if (to_video(encoder->dev)->start == START_IN_ENCODER)
		stop(to_video(encoder->dev));
}

/* The event goes out at once, so that a commit ends even when no vblank comes. */
void host_video_finish_commit(struct drm_atomic_commit *commit)
{
	struct video *video = to_video(commit->dev);
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, video->crtc);

	if (!state)
		return;
	if (state->active && !video->running)
		start(video, "");
	spin_lock_irq(&commit->dev->event_lock);
	if (state->event)
		drm_crtc_send_vblank_event(video->crtc, state->event);
	state->event = NULL;
	spin_unlock_irq(&commit->dev->event_lock);
}

void host_video_shutdown(struct drm_device *drm)
{
	if (!to_video(drm)->no_shutdown)
		drm_atomic_helper_shutdown(drm);
	stop(to_video(drm));
}

static int stall(void *data, u64 stalled)
{
	struct video *video = data;

	/* Log first, since the bridge may answer at once. */
	board_log("stalled=%d", !!stalled);
	WRITE_ONCE(video->stalled, stalled);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(stalled_fops, NULL, stall, "%llu\n");

/* Call it before drm_mode_config_reset(), which switches the vblanks off. */
int host_video_init(struct drm_crtc *crtc)
{
	struct drm_device *drm = crtc->dev;
	const struct device_node *node = drm->dev->of_node;
	struct video *video = drmm_kzalloc(drm, sizeof(*video), GFP_KERNEL);
	struct dentry *directory;

	if (!video)
		return -ENOMEM;
	drm->dev_private = video;
	video->crtc = crtc;
	timer_setup(&video->timer, next_frame, 0);
	if (!of_property_match_string(node, "video-starts", "early"))
		video->start = START_EARLY;
	if (!of_property_match_string(node, "video-starts", "late"))
		video->start = START_LATE;
	video->connector_only = of_property_read_bool(node, "connector-only");
	video->no_shutdown = of_property_read_bool(node, "no-shutdown");

	directory = board_device_directory(drm->dev);
	if (IS_ERR(directory))
		return PTR_ERR(directory);
	debugfs_create_file_unsafe("stalled", 0200, directory, video, &stalled_fops);
	return of_property_read_bool(node, "vblanks") ? drm_vblank_init(drm, 1) : 0;
}

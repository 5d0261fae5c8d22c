//! Finding a graphics driver that can draw in the window, and the little that the painters ask of it.

use bevy::prelude::*;
use bevy::window::RawHandleWrapper;
use wgpu::{Backends, CurrentSurfaceTexture, TextureFormat};
use winit::event_loop::OwnedDisplayHandle;

use crate::window::WindowError;

/// An adapter that can draw in the window.
struct Candidate {
    adapter: wgpu::Adapter,
    surface: wgpu::Surface<'static>,
    format: TextureFormat,
}

impl Candidate {
    fn find(backends: Backends, display: &OwnedDisplayHandle, window: &RawHandleWrapper) -> Option<Self> {
        // OpenGL cannot present without the display.
        let descriptor = wgpu::InstanceDescriptor::new_with_display_handle(Box::new(display.clone()));
        let flags = wgpu::InstanceFlags::empty().with_env();
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor { backends, flags, ..descriptor });

        #[expect(unsafe_code, reason = "Bevy gives out the system's window in no other way")]
        // SAFETY: the handle may be used only on the main thread, and it is used only here, under `Gpu::open`.
        let handle = unsafe { window.get_handle() };
        let surface = instance.create_surface(handle).ok()?;

        let options = wgpu::RequestAdapterOptions { compatible_surface: Some(&surface), ..default() };
        let adapter = bevy::tasks::block_on(instance.request_adapter(&options)).ok()?;

        // An sRGB format would convert the colours, and not all drivers round alike.
        let offered = surface.get_capabilities(&adapter).formats;
        let format = offered
            .into_iter()
            .find(|format| matches!(format, TextureFormat::Bgra8Unorm | TextureFormat::Rgba8Unorm))?;
        Some(Self { adapter, surface, format })
    }

    fn is_software(&self) -> bool {
        self.adapter.get_info().device_type == wgpu::DeviceType::Cpu
    }
}

/// The graphics device and the window's surface.
pub struct Gpu {
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
    surface: wgpu::Surface<'static>,
    format: TextureFormat,
    /// The size for which the surface is set up.
    size: Option<UVec2>,
}

impl Gpu {
    /// Takes Vulkan, Metal or Direct3D on a graphics card; else OpenGL on one; else either in software.
    ///
    /// The marker is there because some systems let only the main thread touch a window.
    pub fn open(
        display: &OwnedDisplayHandle,
        window: &RawHandleWrapper,
        _: &bevy::ecs::system::NonSendMarker,
    ) -> Result<Self, WindowError> {
        let allowed = Backends::from_env().unwrap_or(Backends::all());
        let mut candidates = Vec::new();
        for backends in [Backends::PRIMARY, Backends::GL] {
            if candidates.iter().all(Candidate::is_software) {
                candidates.extend(Candidate::find(backends & allowed, display, window));
            }
        }
        candidates.sort_by_key(Candidate::is_software);

        let mut problem = WindowError::NoDriver;
        for Candidate { adapter, surface, format } in candidates {
            let required_limits = wgpu::Limits::downlevel_webgl2_defaults().using_resolution(adapter.limits());
            let memory_hints = wgpu::MemoryHints::MemoryUsage;
            let descriptor = wgpu::DeviceDescriptor { required_limits, memory_hints, ..default() };
            match bevy::tasks::block_on(adapter.request_device(&descriptor)) {
                Ok((device, queue)) => return Ok(Self { device, queue, surface, format, size: None }),
                Err(error) => problem = WindowError::Renderer(error.to_string()),
            }
        }
        Err(problem)
    }

    /// The longest side that a texture can have.
    pub fn largest_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    /// The texture to draw the next frame on. This waits for the display.
    pub(super) fn next_frame(&mut self, size: UVec2) -> Option<wgpu::SurfaceTexture> {
        let size = size.clamp(UVec2::ONE, UVec2::splat(self.largest_side()));
        if self.size.replace(size) != Some(size) {
            self.configure(size);
        }
        match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(frame) | CurrentSurfaceTexture::Suboptimal(frame) => Some(frame),
            CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded => None,
            _ => {
                self.size = None;
                None
            }
        }
    }

    fn configure(&self, size: UVec2) {
        let configuration = wgpu::SurfaceConfiguration {
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
            format: self.format,
            width: size.x,
            height: size.y,
            present_mode: wgpu::PresentMode::Fifo,
            desired_maximum_frame_latency: 2,
            alpha_mode: wgpu::CompositeAlphaMode::Auto,
            view_formats: Vec::new(),
        };
        self.surface.configure(&self.device, &configuration);
    }

    /// A pipeline from the entry `vertex` of a shader to its entry `fragment`.
    pub(super) fn pipeline(
        &self,
        module: &wgpu::ShaderModule,
        fragment: &str,
        buffers: &[wgpu::VertexBufferLayout],
        blend: Option<wgpu::BlendState>,
    ) -> wgpu::RenderPipeline {
        let target = wgpu::ColorTargetState { format: self.format, blend, write_mask: wgpu::ColorWrites::ALL };
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(fragment),
            layout: None,
            vertex: wgpu::VertexState { module, entry_point: Some("vertex"), compilation_options: default(), buffers },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(fragment),
                compilation_options: default(),
                targets: &[Some(target)],
            }),
            primitive: default(),
            depth_stencil: None,
            multisample: default(),
            multiview_mask: None,
            cache: None,
        })
    }

    /// Binds `resources`, numbered from 0, for a pipeline.
    pub(super) fn bind(&self, pipeline: &wgpu::RenderPipeline, resources: &[wgpu::BindingResource]) -> wgpu::BindGroup {
        let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
        let entries: Vec<_> = (0..).zip(resources.iter().cloned()).map(entry).collect();
        let layout = &pipeline.get_bind_group_layout(0);
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    }

    pub(super) fn buffer(&self, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let usage = usage | wgpu::BufferUsages::COPY_DST;
        self.device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false })
    }

    /// An RGBA texture, or none if the driver cannot hold one of that size.
    pub(super) fn texture(&self, size: UVec2) -> Option<wgpu::Texture> {
        let descriptor = wgpu::TextureDescriptor {
            label: None,
            size: extent(size),
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: TextureFormat::Rgba8Unorm,
            usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
            view_formats: &[],
        };
        let fits = size.min_element() > 0 && size.max_element() <= self.largest_side();
        fits.then(|| self.device.create_texture(&descriptor))
    }

    /// Writes a rectangle of pixels into a texture.
    pub(super) fn write(&self, texture: &wgpu::Texture, corner: UVec2, size: UVec2, rgba: &[u8]) {
        let origin = wgpu::Origin3d { x: corner.x, y: corner.y, z: 0 };
        let target = wgpu::TexelCopyTextureInfo { origin, ..texture.as_image_copy() };
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(4 * size.x), rows_per_image: None };
        self.queue.write_texture(target, rgba, layout, extent(size));
    }
}

fn extent(size: UVec2) -> wgpu::Extent3d {
    wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 }
}

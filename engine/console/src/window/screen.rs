//! The machine's picture as a texture, drawn under the interface.

use bevy::asset::{AssetEventSystems, RenderAssetUsages, embedded_asset};
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::prelude::*;
use bevy::render::render_resource::{
    AsBindGroup, Extent3d, RenderPipelineDescriptor, SpecializedMeshPipelineError, TextureDimension, TextureFormat,
};
use bevy::shader::ShaderRef;
use bevy::sprite_render::{Material2d, Material2dKey, Material2dPlugin};
use bevy_egui::EguiPostUpdateSet;

use crate::base::Profile;
use crate::ui::{Desktop, Stage, theme};

/// The shader keeps exactly to the picture's place; the quad only has to cover it.
const QUAD_MARGIN: f32 = 2.0;

#[derive(Asset, TypePath, AsBindGroup, Clone)]
#[bind_group_data(Look)]
struct ScreenMaterial {
    /// The picture's corner and size, in the window's physical pixels.
    #[uniform(0)]
    place: Vec4,
    look: Look,
    #[texture(1)]
    #[sampler(2)]
    picture: Handle<Image>,
}

/// Chooses a variant of the shader. Branching on a uniform instead makes Mesa 22's software driver
/// compile the shader again, and leak it, in every frame.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Look {
    is_tube: bool,
}

impl From<&ScreenMaterial> for Look {
    fn from(material: &ScreenMaterial) -> Self {
        material.look
    }
}

impl Material2d for ScreenMaterial {
    fn specialize(
        pipeline: &mut RenderPipelineDescriptor,
        _layout: &MeshVertexBufferLayoutRef,
        key: Material2dKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        if let Some(fragment) = pipeline.fragment.as_mut().filter(|_| key.bind_group_data.is_tube) {
            fragment.shader_defs.push("TUBE".into());
        }
        Ok(())
    }

    fn fragment_shader() -> ShaderRef {
        "embedded://cartwheel_console/window/screen.wgsl".into()
    }
}

/// Shows the [`Desktop`]'s picture at the [`Stage`]'s place.
pub(super) struct ScreenPlugin;

impl Plugin for ScreenPlugin {
    fn build(&self, app: &mut App) {
        embedded_asset!(app, "screen.wgsl");
        let [red, green, blue, _] = theme::BACKDROP.to_array();
        app.insert_resource(ClearColor(Color::srgb_u8(red, green, blue)))
            .add_plugins(Material2dPlugin::<ScreenMaterial>::default())
            .add_systems(Startup, add_quad)
            .add_systems(Update, show_or_hide)
            .add_systems(
                PostUpdate,
                (present.before(AssetEventSystems), place_quad.before(TransformSystems::Propagate))
                    .after(EguiPostUpdateSet::EndPass),
            );
    }
}

fn texture(width: u32, height: u32, rgba: &[u8]) -> Image {
    let size = Extent3d { width, height, depth_or_array_layers: 1 };
    Image::new(size, TextureDimension::D2, rgba.to_vec(), TextureFormat::Rgba8UnormSrgb, RenderAssetUsages::default())
}

fn add_quad(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut images: ResMut<Assets<Image>>,
    mut materials: ResMut<Assets<ScreenMaterial>>,
) {
    let material = ScreenMaterial {
        place: Vec4::ZERO,
        look: Look { is_tube: false },
        picture: images.add(texture(1, 1, &[0, 0, 0, 255])),
    };
    commands.spawn((Mesh2d(meshes.add(Rectangle::from_length(1.0))), MeshMaterial2d(materials.add(material))));
}

fn show_or_hide(desktop: Res<Desktop>, mut quad: Single<&mut Visibility, With<MeshMaterial2d<ScreenMaterial>>>) {
    quad.set_if_neq(if desktop.picture.is_some() { Visibility::Visible } else { Visibility::Hidden });
}

fn place_quad(
    stage: Res<Stage>,
    window: Single<&Window>,
    mut quad: Single<&mut Transform, With<MeshMaterial2d<ScreenMaterial>>>,
) {
    let centre = (stage.pixels.center() / window.scale_factor() - window.size() / 2.0) * Vec2::new(1.0, -1.0);
    let size = stage.pixels.size() / window.scale_factor() + 2.0 * QUAD_MARGIN;
    quad.set_if_neq(Transform::from_translation(centre.extend(0.0)).with_scale(size.extend(1.0)));
}

fn present(
    desktop: Res<Desktop>,
    stage: Res<Stage>,
    profile: Res<Profile>,
    quad: Single<&MeshMaterial2d<ScreenMaterial>>,
    mut images: ResMut<Assets<Image>>,
    mut materials: ResMut<Assets<ScreenMaterial>>,
    mut shown_version: Local<Option<u64>>,
) {
    let Some(shown) = materials.get(&quad.0).cloned() else { return };
    let version = desktop.picture.as_ref().map(|picture| picture.version);
    let is_new_picture = std::mem::replace(&mut *shown_version, version) != version;
    if let Some(picture) = desktop.picture.as_ref().filter(|_| is_new_picture) {
        let _ = images.insert(&shown.picture, texture(picture.size.x, picture.size.y, &picture.rgba));
    }
    let place = Vec4::from((stage.pixels.min, stage.pixels.size()));
    let look = Look { is_tube: profile.settings().crt };
    // A material keeps the texture that it was prepared with, so a new picture touches it too.
    if is_new_picture || (place, look) != (shown.place, shown.look) {
        let _ = materials.insert(&quad.0, ScreenMaterial { place, look, ..shown });
    }
}

//! The machine's picture as a texture, drawn under the interface.

use bevy::asset::{AssetEventSystems, RenderAssetUsages, embedded_asset};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, Extent3d, TextureDimension, TextureFormat};
use bevy::shader::ShaderRef;
use bevy::sprite_render::{Material2d, Material2dPlugin};
use bevy_egui::EguiPostUpdateSet;

use crate::game::{Deck, Stage};
use crate::profile::Profile;
use crate::ui::theme;

/// Larger than any window. The shader keeps to the picture's place.
const QUAD_SIDE: f32 = 32_768.0;

#[derive(Asset, TypePath, AsBindGroup, Clone)]
struct ScreenMaterial {
    /// The picture's corner and size, in the window's physical pixels.
    #[uniform(0)]
    place: Vec4,
    /// x is 1 for the tube effect.
    #[uniform(0)]
    effect: Vec4,
    #[texture(1)]
    #[sampler(2)]
    picture: Handle<Image>,
}

impl Material2d for ScreenMaterial {
    fn fragment_shader() -> ShaderRef {
        "embedded://cartwheel_console/window/screen.wgsl".into()
    }
}

/// Shows the game in the deck at the [`Stage`]'s place.
pub(super) struct ScreenPlugin;

impl Plugin for ScreenPlugin {
    fn build(&self, app: &mut App) {
        embedded_asset!(app, "screen.wgsl");
        let [red, green, blue, _] = theme::BACKDROP.to_array();
        app.insert_resource(ClearColor(Color::srgb_u8(red, green, blue)))
            .add_plugins(Material2dPlugin::<ScreenMaterial>::default())
            .add_systems(Startup, add_quad)
            .add_systems(Update, show_or_hide)
            .add_systems(PostUpdate, present.after(EguiPostUpdateSet::EndPass).before(AssetEventSystems));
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
    let material =
        ScreenMaterial { place: Vec4::ZERO, effect: Vec4::ZERO, picture: images.add(texture(1, 1, &[0, 0, 0, 255])) };
    commands.spawn((Mesh2d(meshes.add(Rectangle::from_length(QUAD_SIDE))), MeshMaterial2d(materials.add(material))));
}

fn show_or_hide(deck: NonSend<Deck>, mut quad: Single<&mut Visibility, With<MeshMaterial2d<ScreenMaterial>>>) {
    quad.set_if_neq(if deck.is_some() { Visibility::Visible } else { Visibility::Hidden });
}

fn present(
    deck: NonSend<Deck>,
    stage: Res<Stage>,
    profile: Res<Profile>,
    quad: Single<&MeshMaterial2d<ScreenMaterial>>,
    mut images: ResMut<Assets<Image>>,
    mut materials: ResMut<Assets<ScreenMaterial>>,
    mut shown_version: Local<Option<u64>>,
) {
    let Some(shown) = materials.get(&quad.0).cloned() else { return };
    let version = deck.get().map(|game| game.picture_version);
    let is_new_picture = std::mem::replace(&mut *shown_version, version) != version;
    if let Some(game) = deck.get().filter(|_| is_new_picture) {
        let picture = game.session.machine().picture();
        let _ = images.insert(&shown.picture, texture(picture.width, picture.height, picture.rgba));
    }
    let place = Vec4::from((stage.pixels.min, stage.pixels.size()));
    let effect = Vec4::X * f32::from(u8::from(profile.settings().crt));
    // A material keeps the texture that it was prepared with, so a new picture touches it too.
    if is_new_picture || (place, effect) != (shown.place, shown.effect) {
        let _ = materials.insert(&quad.0, ScreenMaterial { place, effect, ..shown });
    }
}

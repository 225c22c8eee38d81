//! The window itself. The machine owns the thread, so events are pumped rather than waited for.

use std::error::Error;
use std::num::NonZeroU32;
use std::rc::Rc;
use std::time::{Duration, Instant};

use softbuffer::{Context, Surface};
use winit::application::ApplicationHandler;
use winit::dpi::{LogicalSize, PhysicalPosition};
use winit::event::{KeyEvent, MouseButton, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::platform::pump_events::{EventLoopExtPumpEvents, PumpStatus};
use winit::window::{Fullscreen, Window, WindowId};

use super::keyboard;
use super::viewport::Viewport;
use crate::host::{Action, Button, HEIGHT, Point, Rgb, Stop, WIDTH, key, modifier};

/// A new window is this size times 3, or times less if the monitor is small.
const SMALLEST: LogicalSize<u32> = LogicalSize::new(320, 240);
const FIRST_SCALES: [u32; 2] = [3, 2];

type Failure = Box<dyn Error>;

pub struct Display {
    // The window must be dropped before its event loop.
    state: State,
    events: EventLoop<()>,
}

struct State {
    title: String,
    surface: Option<Surface<Rc<Window>, Rc<Window>>>,
    picture: Vec<Rgb>,
    actions: Vec<Action>,
    modifiers: u16,
    pointer_inside: bool,
    closed: bool,
    failure: Option<Failure>,
}

fn no_window(cause: &str) -> Stop {
    Stop::Failed(format!(
        "the game draws, but {cause}; use --headless or --play to run it without a window"
    ))
}

impl Display {
    pub fn open(title: &str) -> Result<Self, Stop> {
        // winit would panic.
        #[cfg(all(unix, not(target_os = "macos")))]
        if std::env::var_os("DISPLAY").is_some()
            && xkbcommon_dl::x11::xkbcommon_x11_option().is_none()
        {
            return Err(no_window(
                "a window needs libxkbcommon-x11, which is not installed",
            ));
        }
        // winit's own message is a place in its source.
        let events =
            EventLoop::new().map_err(|_| no_window("there is no display to open a window on"))?;
        events.set_control_flow(ControlFlow::Wait);
        let state = State {
            title: title.into(),
            surface: None,
            picture: vec![Rgb::default(); WIDTH * HEIGHT],
            actions: Vec::new(),
            modifiers: 0,
            pointer_inside: false,
            closed: false,
            failure: None,
        };
        let mut display = Self { state, events };
        display.pump(Duration::ZERO)?;
        Ok(display)
    }

    fn pump(&mut self, timeout: Duration) -> Result<(), Stop> {
        let status = self.events.pump_app_events(Some(timeout), &mut self.state);
        self.state.closed |= matches!(status, PumpStatus::Exit(_));
        let failure = self.state.failure.take();
        failure.map_or(Ok(()), |failure| {
            Err(no_window(&format!("its window failed ({failure})")))
        })
    }

    /// Shows the picture, and sleeps until `deadline` except to answer the window system.
    pub fn service(&mut self, picture: Vec<Rgb>, deadline: Instant) -> Result<(), Stop> {
        if picture != self.state.picture {
            self.state.picture = picture;
            self.state
                .window()
                .inspect(|window| window.request_redraw());
        }
        loop {
            self.pump(deadline.saturating_duration_since(Instant::now()))?;
            if self.state.closed || Instant::now() >= deadline {
                return Ok(());
            }
        }
    }

    pub fn take_actions(&mut self) -> Vec<Action> {
        std::mem::take(&mut self.state.actions)
    }

    pub fn is_closed(&self) -> bool {
        self.state.closed
    }

    /// A game may move the real pointer only while that is over its window.
    pub fn move_pointer(&self, to: Point) {
        if let Some(window) = self.state.window().filter(|_| self.state.pointer_inside) {
            let (x, y) = viewport(window).to_window(to);
            // Some systems forbid it; then the drawn pointer jumps back at the next movement.
            let _ = window.set_cursor_position(PhysicalPosition::new(x, y));
        }
    }
}

fn viewport(window: &Window) -> Viewport {
    let size = window.inner_size();
    Viewport::new(size.width, size.height)
}

impl State {
    fn window(&self) -> Option<&Window> {
        self.surface.as_ref().map(|surface| &**surface.window())
    }

    fn create_window(&mut self, events: &ActiveEventLoop) -> Result<(), Failure> {
        let monitor = events
            .primary_monitor()
            .or_else(|| events.available_monitors().next());
        let room = monitor.map(|monitor| monitor.size().to_logical::<u32>(monitor.scale_factor()));
        let fits = |scale: &u32| {
            room.is_none_or(|room| {
                SMALLEST.width * scale <= room.width && SMALLEST.height * scale <= room.height
            })
        };
        let scale = FIRST_SCALES.into_iter().find(fits).unwrap_or(1);
        let attributes = Window::default_attributes()
            .with_title(&self.title)
            .with_min_inner_size(SMALLEST)
            .with_inner_size(LogicalSize::new(
                SMALLEST.width * scale,
                SMALLEST.height * scale,
            ));
        let window = Rc::new(events.create_window(attributes)?);
        window.set_cursor_visible(false);
        self.surface = Some(Surface::new(&Context::new(window.clone())?, window)?);
        Ok(())
    }

    fn request_redraw(&self) {
        if let Some(window) = self.window() {
            window.request_redraw();
        }
    }

    fn redraw(&mut self) -> Result<(), Failure> {
        let Some(surface) = &mut self.surface else {
            return Ok(());
        };
        let size = surface.window().inner_size();
        if let (Some(width), Some(height)) =
            (NonZeroU32::new(size.width), NonZeroU32::new(size.height))
        {
            surface.resize(width, height)?;
            let mut buffer = surface.buffer_mut()?;
            Viewport::new(size.width, size.height).draw(&self.picture, &mut buffer);
            buffer.present()?;
        }
        Ok(())
    }

    fn key_pressed(&mut self, event: &KeyEvent) {
        let Some(stroke) = keyboard::keystroke(event, self.modifiers) else {
            return;
        };
        if stroke.message() != key::ENTER || stroke.modifiers() != modifier::ALT {
            self.actions.push(Action::Press(stroke));
        } else if let Some(window) = self.window().filter(|_| !event.repeat) {
            window.set_fullscreen(window.fullscreen().xor(Some(Fullscreen::Borderless(None))));
        }
    }

    fn pointer_moved(&mut self, position: PhysicalPosition<f64>) {
        let Some(viewport) = self.window().map(viewport) else {
            return;
        };
        self.pointer_inside = true;
        self.actions
            .pop_if(|action| matches!(action, Action::Move(_)));
        self.actions
            .push(Action::Move(viewport.to_screen(position.x, position.y)));
    }
}

impl ApplicationHandler for State {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.surface.is_none() {
            self.failure = self.create_window(events).err();
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => self.closed = true,
            WindowEvent::RedrawRequested if !self.closed => self.failure = self.redraw().err(),
            WindowEvent::Resized(_) => self.request_redraw(),
            WindowEvent::KeyboardInput {
                event,
                is_synthetic: false,
                ..
            } if event.state.is_pressed() => self.key_pressed(&event),
            WindowEvent::ModifiersChanged(modifiers) => {
                let held = keyboard::modifiers(modifiers.state());
                if std::mem::replace(&mut self.modifiers, held) != held {
                    self.actions.push(Action::Hold(held));
                }
            }
            WindowEvent::CursorMoved { position, .. } => self.pointer_moved(position),
            WindowEvent::CursorLeft { .. } => self.pointer_inside = false,
            WindowEvent::MouseInput { state, button, .. } => {
                let button = match button {
                    MouseButton::Left => Button::Left,
                    MouseButton::Right => Button::Right,
                    MouseButton::Middle => Button::Middle,
                    _ => return,
                };
                self.actions.push(if state.is_pressed() {
                    Action::Down(button)
                } else {
                    Action::Up(button)
                });
            }
            _ => {}
        }
    }
}

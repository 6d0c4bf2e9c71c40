//! The actions on the screen, which leave the experiment as it is.

use super::{Brush, Dialog, Explained, Menu, Pane, SavedFile, Tool, Unfolded};
use crate::lab::history::UndoStep;
use crate::lab::{DraftId, Edit, Lab, Transport, ViewChange};
use crate::lesson::Part;
use crate::plot::Plot;

#[derive(Clone, Debug)]
pub enum Showing {
    Open(Option<Dialog>),
    Menu(Option<Menu>),
    Explain(Option<Explained>),
    Tab(Pane),
    Enlarge(Option<Plot>),
    ToggleTool(Tool),
    ToggleSettings(Unfolded),
    ToggleRareSettings,
    Search(String),
    ListSymbols(bool),
    /// A page of the manual, and a heading on it.
    Manual(usize, String),
    Brush(Brush),
    ChooseClass(usize),
    ChooseRow(usize),
    /// The grey that a brush paints, from 0 to 1.
    ChooseShade(f64),
    Present(bool),
    Paste(String),
    ShowSaved(SavedFile),
    ShowBlockedLink(String),
    /// Dark or not; `None` follows the system.
    Theme(Option<bool>),
    Embed(Vec<Part>),
    ToggleEmbedded(Part),
    ToggleOfflineExtra(DraftId),
}

impl Lab {
    pub(in crate::lab) fn show(&mut self, action: Showing) {
        match action {
            Showing::Brush(brush) => self.screen.brush = brush,
            Showing::ChooseClass(class) => self.screen.class = class,
            Showing::ChooseRow(row) => self.screen.row = row,
            Showing::ChooseShade(shade) => self.screen.shade = shade,
            Showing::Open(dialog) => {
                // The contents show scores, and their marking may have been cancelled.
                if dialog == Some(Dialog::Lessons) && !self.course.is_marking() {
                    self.mark_what_is_unmarked();
                }
                self.screen.offline_extras.clear();
                self.screen.query.clear();
                self.screen.open.dialog = dialog;
                self.screen.notice = None;
                self.screen.open.menu = None;
                self.screen.open.explained = None;
            }
            Showing::Menu(menu) => self.screen.open.menu = menu,
            Showing::Explain(explained) => self.screen.open.explained = explained,
            Showing::Tab(pane) => self.screen.open.tab = Some(pane),
            Showing::Enlarge(plot) => self.screen.open.enlarged = plot,
            Showing::ToggleTool(tool) => self.toggle_tool(tool),
            Showing::ToggleSettings(strip) => {
                self.screen.unfolded = Some(strip).filter(|_| self.screen.unfolded != Some(strip));
                self.screen.shows_rare_settings = false;
                self.screen.open.menu = None;
            }
            Showing::ToggleRareSettings => self.screen.shows_rare_settings = !self.screen.shows_rare_settings,
            Showing::ListSymbols(lists) => self.screen.lists_symbols = lists,
            Showing::Search(query) => self.screen.query = query,
            Showing::Manual(page, heading) => {
                (self.screen.manual_place, self.screen.query) = ((page, heading), String::new())
            }
            Showing::Present(is_presenting) => {
                let is_starting = is_presenting && !self.screen.is_presenting;
                self.screen.is_presenting = is_presenting;
                if is_starting {
                    self.forget_rehearsal();
                }
                self.screen.open.menu = None;
                self.screen.open.dialog = None;
            }
            Showing::Paste(text) => self.screen.pasted = text,
            Showing::ShowSaved(file) => {
                self.screen.saved = Some(file);
                self.screen.open.dialog = Some(Dialog::Saved);
            }
            Showing::ShowBlockedLink(link) => {
                self.screen.blocked_link = link;
                self.screen.open.dialog = Some(Dialog::BlockedLink);
            }
            Showing::Theme(wants_dark) => self.screen.wants_dark = wants_dark,
            Showing::Embed(parts) => self.screen.embedded = Some(parts),
            Showing::ToggleOfflineExtra(id) => {
                let extras = &mut self.screen.offline_extras;
                if extras.extract_if(.., |extra| *extra == id).count() == 0 {
                    extras.push(id);
                }
            }
            Showing::ToggleEmbedded(part) => {
                self.screen.parts_to_embed = part.toggled_in(&self.screen.parts_to_embed)
            }
        }
    }

    fn toggle_tool(&mut self, tool: Tool) {
        self.screen.open.tool = if self.screen.open.tool == tool { Tool::Look } else { tool };
        self.screen.brush = Brush::Place;
        // Rows are clicked in the plane, and points in the plot that a map replaces.
        if self.screen.open.tool != Tool::Look {
            for change in [ViewChange::Surface(false), ViewChange::Map(None)] {
                self.edit(&Edit::View(change), UndoStep::New);
            }
            self.plan();
        }
        self.screen.open.menu = None;
        if let Some(shown) = self.engine.shown() {
            let has_points = Plot::Companion.geometry(&shown.problem, &shown.scenario.view).is_some();
            self.screen.open.tab = Some(if has_points { Pane::Companion } else { Pane::Paths });
        }
        if self.screen.open.tool == Tool::Sample {
            self.command(Transport::Pause);
            if self.engine.shown().is_some_and(|shown| self.playhead.is_at_end(&shown.timeline)) {
                self.playhead.rest_at(0.0);
            }
        }
    }
}

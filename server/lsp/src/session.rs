//! What all documents share for as long as a client is connected.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use serde_json::Value;
use tokio::sync::Notify;
use tokio::time::{sleep, timeout};
use tower_lsp_server::Client;
use tower_lsp_server::ls_types::MessageType;

use crate::capabilities::Preferences;
use crate::lanes::Lanes;
use crate::settings::Settings;

/// The least time between two reports of progress to the client.
pub(crate) const PACE: Duration = Duration::from_millis(50);

/// How long to wait for the client to acknowledge a refresh before sending another.
const PATIENCE: Duration = Duration::from_secs(1);

pub(crate) struct Session {
    pub(crate) client: Client,
    pub(crate) preferences: Preferences,
    pub(crate) lanes: Lanes,
    settings: Mutex<Settings>,
    hints_changed: Notify,
}

impl Session {
    pub(crate) fn start(client: Client, preferences: Preferences) -> Arc<Self> {
        let session = Arc::new(Self {
            client,
            preferences,
            lanes: Lanes::default(),
            settings: Mutex::default(),
            hints_changed: Notify::new(),
        });
        if session.preferences.refreshes_hints {
            tokio::spawn(Arc::clone(&session).send_refreshes());
        }
        session
    }

    pub(crate) fn settings(&self) -> Settings {
        *self.settings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes the settings that are `given`, and tells the user of the bad ones.
    pub(crate) fn configure(&self, given: &Value) {
        let complaints = self.settings.lock().unwrap_or_else(PoisonError::into_inner).update(given);
        for complaint in complaints {
            let (client, message) =
                (self.client.clone(), format!("tilelp: the setting {complaint}"));
            tokio::spawn(async move { client.show_message(MessageType::WARNING, message).await });
        }
    }

    /// Has the client ask for hints again. Calls in quick succession make one request.
    pub(crate) fn refresh_hints(&self) {
        self.hints_changed.notify_one();
    }

    async fn send_refreshes(self: Arc<Self>) {
        loop {
            self.hints_changed.notified().await;
            timeout(PATIENCE, self.client.inlay_hint_refresh()).await.ok();
            sleep(PACE).await;
        }
    }
}

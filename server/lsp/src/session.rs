//! What all documents share for as long as a client is connected.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::Notify;
use tokio::time::{sleep, timeout};
use tower_lsp_server::Client;

use crate::capabilities::Preferences;
use crate::lanes::Lanes;

/// The least time between two reports of progress to the client.
pub(crate) const PACE: Duration = Duration::from_millis(50);

/// How long to wait for the client to acknowledge a refresh before sending another.
const PATIENCE: Duration = Duration::from_secs(1);

pub(crate) struct Session {
    pub(crate) client: Client,
    pub(crate) preferences: Preferences,
    pub(crate) lanes: Lanes,
    hints_changed: Notify,
}

impl Session {
    pub(crate) fn start(client: Client, preferences: Preferences) -> Arc<Self> {
        let session = Arc::new(Self {
            client,
            preferences,
            lanes: Lanes::default(),
            hints_changed: Notify::new(),
        });
        if session.preferences.refreshes_hints {
            tokio::spawn(Arc::clone(&session).send_refreshes());
        }
        session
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

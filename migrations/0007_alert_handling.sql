-- What operators have done about alerts, and the webhook.
ALTER TABLE alerts ADD COLUMN shelved_by TEXT;
ALTER TABLE alerts ADD COLUMN shelved_at INTEGER;
ALTER TABLE alerts ADD COLUMN shelved_comment TEXT;
ALTER TABLE alerts ADD COLUMN shelved_until INTEGER;
ALTER TABLE alerts ADD COLUMN cleared_by TEXT;
ALTER TABLE alerts ADD COLUMN cleared_at INTEGER;
ALTER TABLE alerts ADD COLUMN cleared_comment TEXT;
CREATE INDEX alerts_on_the_shelf ON alerts (shelved_until) WHERE shelved_until IS NOT NULL;

-- The audit trail. `actor` is a token's name, or NULL for the station.
CREATE TABLE alert_events (
    id INTEGER PRIMARY KEY,
    alert_id INTEGER NOT NULL REFERENCES alerts ON DELETE CASCADE,
    kind TEXT NOT NULL,
    actor TEXT,
    at INTEGER NOT NULL,
    comment TEXT NOT NULL
) STRICT;
CREATE INDEX alert_events_by_alert ON alert_events (alert_id);

INSERT INTO alert_events (alert_id, kind, at, comment)
    SELECT id, 'raised', raised_at, '' FROM alerts;
INSERT INTO alert_events (alert_id, kind, at, comment)
    SELECT id, iif(withdrawn, 'withdrawn', 'ended'), raised_at, 'The time was not recorded'
    FROM alerts WHERE cleared_t IS NOT NULL;
INSERT INTO alert_events (alert_id, kind, actor, at, comment)
    SELECT id, 'acknowledged', acknowledged_by, acknowledged_at, coalesce(comment, '')
    FROM alerts WHERE acknowledged_at IS NOT NULL;

-- One row at most. Each setting has an id of its own, so that an attempt under an old one is known.
CREATE TABLE webhook (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    url TEXT NOT NULL,
    secret TEXT,
    severity TEXT NOT NULL,
    set_by TEXT NOT NULL,
    set_at INTEGER NOT NULL,
    dropped INTEGER NOT NULL DEFAULT 0,
    delivered_at INTEGER,
    -- Of the attempts that have failed since the last delivery.
    attempts INTEGER NOT NULL DEFAULT 0,
    failed_at INTEGER,
    failure TEXT,
    retry_at INTEGER
) STRICT;

-- What is still to be delivered, as JSON. A notice outlives its alert.
CREATE TABLE webhook_outbox (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    alert_id INTEGER,
    notice TEXT NOT NULL
) STRICT;

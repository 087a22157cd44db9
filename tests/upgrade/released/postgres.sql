SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE FUNCTION public.refuse_change() RETURNS trigger
    LANGUAGE plpgsql
    AS $$ BEGIN RAISE EXCEPTION '% is append-only', TG_TABLE_NAME; END $$;


SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE public.account_words (
    word text NOT NULL COLLATE pg_catalog."C",
    account_id bigint NOT NULL,
    all_words text NOT NULL COLLATE pg_catalog."C"
);


CREATE TABLE public.accounts (
    id bigint NOT NULL,
    card text NOT NULL,
    name text NOT NULL,
    address text NOT NULL,
    phone text,
    language text NOT NULL,
    tariff_group text NOT NULL,
    zones integer NOT NULL,
    ratio bigint NOT NULL,
    max_kw bigint,
    reversible boolean NOT NULL,
    losses_kwh bigint NOT NULL,
    opening_balance bigint NOT NULL,
    opening_surplus_day bigint NOT NULL,
    opening_surplus_night bigint NOT NULL,
    bill_from integer,
    created_at timestamp with time zone NOT NULL
);


CREATE SEQUENCE public.accounts_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.accounts_id_seq OWNED BY public.accounts.id;


CREATE TABLE public.adjustments (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    key text NOT NULL,
    kind text NOT NULL,
    amount bigint NOT NULL,
    kwh bigint,
    month integer,
    rule text NOT NULL,
    cause text NOT NULL,
    note text NOT NULL,
    steps json NOT NULL,
    reverses_id bigint,
    posted_at timestamp with time zone NOT NULL,
    posted_by text NOT NULL
);


CREATE SEQUENCE public.adjustments_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.adjustments_id_seq OWNED BY public.adjustments.id;


CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);


CREATE TABLE public.allowance_uses (
    id bigint NOT NULL,
    key text NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


CREATE SEQUENCE public.allowance_uses_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.allowance_uses_id_seq OWNED BY public.allowance_uses.id;


CREATE TABLE public.api_keys (
    id bigint NOT NULL,
    name text NOT NULL,
    digest text NOT NULL,
    role text NOT NULL,
    scopes json NOT NULL,
    created_at timestamp with time zone NOT NULL,
    created_by text NOT NULL,
    revoked_at timestamp with time zone
);


CREATE SEQUENCE public.api_keys_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.api_keys_id_seq OWNED BY public.api_keys.id;


CREATE TABLE public.api_requests (
    actor text NOT NULL,
    key text NOT NULL,
    fingerprint text NOT NULL,
    answer text,
    at timestamp with time zone NOT NULL
);


CREATE TABLE public.application_points (
    id bigint NOT NULL,
    case_id bigint NOT NULL,
    card text NOT NULL,
    account_id bigint,
    installed_kw bigint,
    own boolean NOT NULL,
    state text NOT NULL
);


CREATE SEQUENCE public.application_points_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.application_points_id_seq OWNED BY public.application_points.id;


CREATE TABLE public.applications (
    case_id bigint NOT NULL,
    purpose text NOT NULL,
    installed_kw bigint,
    offer text,
    sign_by date,
    last_day date,
    reminded boolean NOT NULL,
    signed_on date,
    starts integer,
    changed_members boolean NOT NULL
);


CREATE TABLE public.audit_events (
    id bigint NOT NULL,
    at timestamp with time zone NOT NULL,
    actor text NOT NULL,
    action text NOT NULL,
    account_id bigint,
    details json NOT NULL
);


CREATE SEQUENCE public.audit_events_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.audit_events_id_seq OWNED BY public.audit_events.id;


CREATE TABLE public.bank_accounts (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    number text NOT NULL,
    given_at timestamp with time zone NOT NULL,
    given_by text NOT NULL
);


CREATE SEQUENCE public.bank_accounts_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.bank_accounts_id_seq OWNED BY public.bank_accounts.id;


CREATE TABLE public.bill_lines (
    account_id bigint NOT NULL,
    month integer NOT NULL,
    "position" integer NOT NULL,
    kind text NOT NULL,
    kwh bigint,
    rate bigint,
    amount bigint NOT NULL,
    rule text NOT NULL,
    adjustment_id bigint
);


CREATE TABLE public.bills (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    month integer NOT NULL,
    issued date NOT NULL,
    due date NOT NULL,
    name text NOT NULL,
    address text NOT NULL,
    total bigint NOT NULL,
    penalties bigint NOT NULL,
    vat bigint NOT NULL,
    opening_debt bigint NOT NULL,
    closing_debt bigint NOT NULL,
    last_year_day bigint,
    last_year_night bigint,
    tariff_group text NOT NULL,
    zones integer NOT NULL,
    ratio bigint NOT NULL,
    losses bigint NOT NULL,
    marginal boolean NOT NULL,
    founder_id bigint,
    basis text NOT NULL,
    used_day bigint NOT NULL,
    used_night bigint NOT NULL,
    exported_day bigint NOT NULL,
    exported_night bigint NOT NULL,
    billed_day bigint NOT NULL,
    billed_night bigint NOT NULL,
    surplus_day bigint NOT NULL,
    surplus_night bigint NOT NULL,
    settled bigint NOT NULL,
    energy bigint NOT NULL,
    distribution bigint NOT NULL,
    closing_day bigint,
    closing_night bigint,
    closing_export_day bigint,
    closing_export_night bigint,
    price_sheet text NOT NULL,
    workings text NOT NULL
);


CREATE SEQUENCE public.bills_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.bills_id_seq OWNED BY public.bills.id;


CREATE TABLE public.calendar_overrides (
    day date NOT NULL,
    working boolean NOT NULL,
    note text NOT NULL,
    entered_by text NOT NULL
);


CREATE TABLE public.case_events (
    id bigint NOT NULL,
    case_id bigint NOT NULL,
    at timestamp with time zone NOT NULL,
    kind text NOT NULL,
    actor text NOT NULL,
    internal boolean NOT NULL,
    text text NOT NULL,
    details json NOT NULL
);


CREATE SEQUENCE public.case_events_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.case_events_id_seq OWNED BY public.case_events.id;


CREATE TABLE public.case_photos (
    event_id bigint NOT NULL,
    photo_id bigint NOT NULL
);


CREATE TABLE public.cases (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    kind text NOT NULL,
    status text NOT NULL,
    text text NOT NULL,
    month integer,
    claimed_day bigint,
    claimed_night bigint,
    claimed_export_day bigint,
    claimed_export_night bigint,
    claimed_taken_on date,
    received date NOT NULL,
    deadline date NOT NULL,
    extended boolean NOT NULL,
    awaiting_customer boolean NOT NULL,
    assignee_id bigint,
    escalated boolean NOT NULL,
    alerted text,
    lateness text,
    answer text,
    closed_on date,
    filed_at timestamp with time zone NOT NULL,
    filed_by text NOT NULL
);


CREATE SEQUENCE public.cases_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.cases_id_seq OWNED BY public.cases.id;


CREATE TABLE public.codes (
    digest text NOT NULL,
    account_id bigint NOT NULL,
    issued_by text NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


CREATE TABLE public.document_links (
    digest text NOT NULL,
    account_id bigint NOT NULL,
    kind text NOT NULL,
    subject text NOT NULL,
    language text NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


CREATE TABLE public.held_bills (
    account_id bigint NOT NULL,
    month integer NOT NULL,
    cause text NOT NULL,
    details json NOT NULL,
    in_correction boolean NOT NULL,
    since timestamp with time zone NOT NULL
);


CREATE TABLE public.held_readings (
    reading_id bigint NOT NULL
);


CREATE TABLE public.inbox (
    id bigint NOT NULL,
    key text NOT NULL,
    channel text NOT NULL,
    address text NOT NULL,
    account_id bigint,
    at timestamp with time zone NOT NULL,
    text text NOT NULL,
    details json NOT NULL,
    files json,
    album text,
    state text NOT NULL,
    reason text,
    due double precision NOT NULL,
    claims integer NOT NULL,
    failures integer NOT NULL
);


CREATE SEQUENCE public.inbox_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.inbox_id_seq OWNED BY public.inbox.id;


CREATE TABLE public.job_passes (
    name text NOT NULL,
    "position" bigint NOT NULL,
    finished boolean NOT NULL,
    moved_at timestamp with time zone NOT NULL
);


CREATE TABLE public.leases (
    name text NOT NULL,
    holder text NOT NULL,
    until double precision NOT NULL
);


CREATE TABLE public.ledger (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    month integer NOT NULL,
    day date NOT NULL,
    kind text NOT NULL,
    amount bigint NOT NULL,
    reference text,
    entered_at timestamp with time zone NOT NULL,
    entered_by text NOT NULL
);


CREATE SEQUENCE public.ledger_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.ledger_id_seq OWNED BY public.ledger.id;


CREATE TABLE public.links (
    person_id bigint NOT NULL,
    account_id bigint NOT NULL,
    through_phone text,
    linked_at timestamp with time zone NOT NULL
);


CREATE TABLE public.memberships (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    founder_id bigint NOT NULL,
    plant_kw bigint,
    since integer NOT NULL,
    until integer,
    signed_on date
);


CREATE SEQUENCE public.memberships_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.memberships_id_seq OWNED BY public.memberships.id;


CREATE TABLE public.meters (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    serial text NOT NULL,
    digits integer NOT NULL,
    decimals integer,
    installed_on date
);


CREATE SEQUENCE public.meters_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.meters_id_seq OWNED BY public.meters.id;


CREATE TABLE public.options (
    id bigint NOT NULL,
    name text NOT NULL,
    value text NOT NULL,
    starts integer NOT NULL,
    signed_after date,
    usage_factor bigint,
    weights json,
    entered_at timestamp with time zone NOT NULL,
    entered_by text NOT NULL
);


CREATE SEQUENCE public.options_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.options_id_seq OWNED BY public.options.id;


CREATE TABLE public.outbox (
    id bigint NOT NULL,
    key text,
    kind text NOT NULL,
    lane integer NOT NULL,
    channel text NOT NULL,
    address text NOT NULL,
    account_id bigint,
    at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone,
    language text NOT NULL,
    text text NOT NULL,
    details json NOT NULL,
    state text NOT NULL,
    reason text,
    settled_at timestamp with time zone,
    due double precision NOT NULL,
    in_flight boolean NOT NULL,
    piece integer NOT NULL,
    failures integer NOT NULL
);


CREATE SEQUENCE public.outbox_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.outbox_id_seq OWNED BY public.outbox.id;


CREATE TABLE public.paces (
    name text NOT NULL,
    free_at double precision NOT NULL
);


CREATE TABLE public.payment_guarantees (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    description text NOT NULL,
    accepted_on date NOT NULL,
    last_day date NOT NULL,
    ended_on date
);


CREATE SEQUENCE public.payment_guarantees_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.payment_guarantees_id_seq OWNED BY public.payment_guarantees.id;


CREATE TABLE public.payout_notices (
    payout_id bigint NOT NULL,
    with_amount boolean NOT NULL
);


CREATE TABLE public.payouts (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    through integer NOT NULL,
    sequence bigint NOT NULL,
    period_first integer NOT NULL,
    period_last integer NOT NULL,
    kwh bigint NOT NULL,
    pay_by date NOT NULL,
    settled_at timestamp with time zone NOT NULL,
    price bigint,
    amount bigint,
    paid_on date,
    paid_reference text,
    paid_by text
);


CREATE SEQUENCE public.payouts_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.payouts_id_seq OWNED BY public.payouts.id;


CREATE TABLE public.people (
    id bigint NOT NULL,
    channel text NOT NULL,
    address text NOT NULL,
    language text,
    current_account_id bigint,
    dialog json,
    reminders_off boolean NOT NULL,
    blocked boolean NOT NULL
);


CREATE SEQUENCE public.people_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.people_id_seq OWNED BY public.people.id;


CREATE TABLE public.photos (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    digest text NOT NULL,
    received_at timestamp with time zone NOT NULL,
    sent_by text NOT NULL,
    reading bigint,
    confident boolean NOT NULL,
    zone text,
    advice text
);


CREATE SEQUENCE public.photos_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.photos_id_seq OWNED BY public.photos.id;


CREATE TABLE public.price_sheets (
    digest text NOT NULL,
    content text NOT NULL
);


CREATE TABLE public.quantities (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    month integer NOT NULL,
    day bigint NOT NULL,
    night bigint,
    export_day bigint,
    export_night bigint,
    entered_at timestamp with time zone NOT NULL,
    entered_by text NOT NULL
);


CREATE SEQUENCE public.quantities_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.quantities_id_seq OWNED BY public.quantities.id;


CREATE TABLE public.reading_photos (
    reading_id bigint NOT NULL,
    photo_id bigint NOT NULL
);


CREATE TABLE public.reading_reviews (
    reading_id bigint NOT NULL,
    accepted boolean NOT NULL,
    reason text NOT NULL,
    decided_at timestamp with time zone NOT NULL,
    decided_by text NOT NULL
);


CREATE TABLE public.readings (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    meter_id bigint NOT NULL,
    taken_on date NOT NULL,
    day bigint NOT NULL,
    night bigint,
    export_day bigint,
    export_night bigint,
    source text NOT NULL,
    held_cause text,
    entered_at timestamp with time zone NOT NULL,
    entered_by text NOT NULL
);


CREATE SEQUENCE public.readings_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.readings_id_seq OWNED BY public.readings.id;


CREATE TABLE public.recalculations (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    key text NOT NULL,
    discovered date NOT NULL,
    day bigint NOT NULL,
    night bigint NOT NULL,
    export_day bigint NOT NULL,
    export_night bigint NOT NULL,
    unzoned bigint NOT NULL,
    method text NOT NULL,
    steps json NOT NULL,
    note text NOT NULL,
    posted_at timestamp with time zone NOT NULL,
    posted_by text NOT NULL
);


CREATE SEQUENCE public.recalculations_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.recalculations_id_seq OWNED BY public.recalculations.id;


CREATE TABLE public.rechecks (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    cause text NOT NULL
);


CREATE SEQUENCE public.rechecks_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.rechecks_id_seq OWNED BY public.rechecks.id;


CREATE TABLE public.repayment_schedules (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    agreed_on date NOT NULL,
    after_entry_id bigint NOT NULL,
    instalments json NOT NULL,
    ended_on date
);


CREATE SEQUENCE public.repayment_schedules_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.repayment_schedules_id_seq OWNED BY public.repayment_schedules.id;


CREATE TABLE public.revisions (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    month integer NOT NULL,
    cause text NOT NULL,
    revised_at timestamp with time zone NOT NULL,
    revised_by text NOT NULL,
    tariff_group text NOT NULL,
    zones integer NOT NULL,
    ratio bigint NOT NULL,
    losses bigint NOT NULL,
    marginal boolean NOT NULL,
    founder_id bigint,
    basis text NOT NULL,
    used_day bigint NOT NULL,
    used_night bigint NOT NULL,
    exported_day bigint NOT NULL,
    exported_night bigint NOT NULL,
    billed_day bigint NOT NULL,
    billed_night bigint NOT NULL,
    surplus_day bigint NOT NULL,
    surplus_night bigint NOT NULL,
    settled bigint NOT NULL,
    energy bigint NOT NULL,
    distribution bigint NOT NULL,
    closing_day bigint,
    closing_night bigint,
    closing_export_day bigint,
    closing_export_night bigint,
    price_sheet text NOT NULL,
    workings text NOT NULL
);


CREATE SEQUENCE public.revisions_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.revisions_id_seq OWNED BY public.revisions.id;


CREATE TABLE public.sign_in_attempts (
    id bigint NOT NULL,
    login_digest text NOT NULL,
    address text NOT NULL,
    at timestamp with time zone NOT NULL
);


CREATE SEQUENCE public.sign_in_attempts_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.sign_in_attempts_id_seq OWNED BY public.sign_in_attempts.id;


CREATE TABLE public.staff (
    id bigint NOT NULL,
    name text NOT NULL,
    login text NOT NULL,
    role text NOT NULL,
    active boolean NOT NULL,
    password_hash text NOT NULL,
    created_at timestamp with time zone NOT NULL
);


CREATE TABLE public.staff_alerts (
    id bigint NOT NULL,
    key text NOT NULL,
    at timestamp with time zone NOT NULL,
    wording json NOT NULL,
    staff_id bigint,
    role text NOT NULL,
    account_id bigint,
    case_id bigint,
    dismissed_at timestamp with time zone,
    dismissed_by text
);


CREATE SEQUENCE public.staff_alerts_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.staff_alerts_id_seq OWNED BY public.staff_alerts.id;


CREATE SEQUENCE public.staff_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.staff_id_seq OWNED BY public.staff.id;


CREATE TABLE public.staff_sessions (
    digest text NOT NULL,
    staff_id bigint NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


CREATE TABLE public.tampering_penalties (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    recalculation_id bigint NOT NULL,
    caused_by text NOT NULL,
    status text NOT NULL,
    amount bigint NOT NULL,
    note text NOT NULL,
    proposed_at timestamp with time zone NOT NULL
);


CREATE SEQUENCE public.tampering_penalties_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.tampering_penalties_id_seq OWNED BY public.tampering_penalties.id;


CREATE TABLE public.tariffs (
    id bigint NOT NULL,
    edition integer NOT NULL,
    starts date NOT NULL,
    kind text NOT NULL,
    tariff_group text,
    up_to_kwh bigint,
    day bigint NOT NULL,
    night bigint,
    source text,
    entered_at timestamp with time zone NOT NULL,
    entered_by text NOT NULL
);


CREATE SEQUENCE public.tariffs_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.tariffs_id_seq OWNED BY public.tariffs.id;


CREATE TABLE public.upload_parts (
    token text NOT NULL,
    "position" integer NOT NULL,
    content bytea NOT NULL,
    uploaded_at timestamp with time zone NOT NULL,
    uploaded_by text NOT NULL
);


ALTER TABLE ONLY public.accounts ALTER COLUMN id SET DEFAULT nextval('public.accounts_id_seq'::regclass);


ALTER TABLE ONLY public.adjustments ALTER COLUMN id SET DEFAULT nextval('public.adjustments_id_seq'::regclass);


ALTER TABLE ONLY public.allowance_uses ALTER COLUMN id SET DEFAULT nextval('public.allowance_uses_id_seq'::regclass);


ALTER TABLE ONLY public.api_keys ALTER COLUMN id SET DEFAULT nextval('public.api_keys_id_seq'::regclass);


ALTER TABLE ONLY public.application_points ALTER COLUMN id SET DEFAULT nextval('public.application_points_id_seq'::regclass);


ALTER TABLE ONLY public.audit_events ALTER COLUMN id SET DEFAULT nextval('public.audit_events_id_seq'::regclass);


ALTER TABLE ONLY public.bank_accounts ALTER COLUMN id SET DEFAULT nextval('public.bank_accounts_id_seq'::regclass);


ALTER TABLE ONLY public.bills ALTER COLUMN id SET DEFAULT nextval('public.bills_id_seq'::regclass);


ALTER TABLE ONLY public.case_events ALTER COLUMN id SET DEFAULT nextval('public.case_events_id_seq'::regclass);


ALTER TABLE ONLY public.cases ALTER COLUMN id SET DEFAULT nextval('public.cases_id_seq'::regclass);


ALTER TABLE ONLY public.inbox ALTER COLUMN id SET DEFAULT nextval('public.inbox_id_seq'::regclass);


ALTER TABLE ONLY public.ledger ALTER COLUMN id SET DEFAULT nextval('public.ledger_id_seq'::regclass);


ALTER TABLE ONLY public.memberships ALTER COLUMN id SET DEFAULT nextval('public.memberships_id_seq'::regclass);


ALTER TABLE ONLY public.meters ALTER COLUMN id SET DEFAULT nextval('public.meters_id_seq'::regclass);


ALTER TABLE ONLY public.options ALTER COLUMN id SET DEFAULT nextval('public.options_id_seq'::regclass);


ALTER TABLE ONLY public.outbox ALTER COLUMN id SET DEFAULT nextval('public.outbox_id_seq'::regclass);


ALTER TABLE ONLY public.payment_guarantees ALTER COLUMN id SET DEFAULT nextval('public.payment_guarantees_id_seq'::regclass);


ALTER TABLE ONLY public.payouts ALTER COLUMN id SET DEFAULT nextval('public.payouts_id_seq'::regclass);


ALTER TABLE ONLY public.people ALTER COLUMN id SET DEFAULT nextval('public.people_id_seq'::regclass);


ALTER TABLE ONLY public.photos ALTER COLUMN id SET DEFAULT nextval('public.photos_id_seq'::regclass);


ALTER TABLE ONLY public.quantities ALTER COLUMN id SET DEFAULT nextval('public.quantities_id_seq'::regclass);


ALTER TABLE ONLY public.readings ALTER COLUMN id SET DEFAULT nextval('public.readings_id_seq'::regclass);


ALTER TABLE ONLY public.recalculations ALTER COLUMN id SET DEFAULT nextval('public.recalculations_id_seq'::regclass);


ALTER TABLE ONLY public.rechecks ALTER COLUMN id SET DEFAULT nextval('public.rechecks_id_seq'::regclass);


ALTER TABLE ONLY public.repayment_schedules ALTER COLUMN id SET DEFAULT nextval('public.repayment_schedules_id_seq'::regclass);


ALTER TABLE ONLY public.revisions ALTER COLUMN id SET DEFAULT nextval('public.revisions_id_seq'::regclass);


ALTER TABLE ONLY public.sign_in_attempts ALTER COLUMN id SET DEFAULT nextval('public.sign_in_attempts_id_seq'::regclass);


ALTER TABLE ONLY public.staff ALTER COLUMN id SET DEFAULT nextval('public.staff_id_seq'::regclass);


ALTER TABLE ONLY public.staff_alerts ALTER COLUMN id SET DEFAULT nextval('public.staff_alerts_id_seq'::regclass);


ALTER TABLE ONLY public.tampering_penalties ALTER COLUMN id SET DEFAULT nextval('public.tampering_penalties_id_seq'::regclass);


ALTER TABLE ONLY public.tariffs ALTER COLUMN id SET DEFAULT nextval('public.tariffs_id_seq'::regclass);


INSERT INTO public.account_words VALUES
	('1000002', 2, ' sample 1000002 street '),
	('1000003', 3, ' sample 1000003 street '),
	('1000004', 4, ' sample 1000004 street '),
	('1000005', 5, ' sample 1000005 street '),
	('1000006', 6, ' sample 1000006 street '),
	('1000007', 7, ' sample 1000007 street '),
	('1000008', 8, ' sample 1000008 street '),
	('1000009', 9, ' sample 1000009 street '),
	('1000010', 10, ' sample 1000010 street '),
	('1000011', 11, ' sample 1000011 street '),
	('1000012', 12, ' sample 1000012 street '),
	('1000013', 13, ' sample 1000013 street '),
	('1000014', 14, ' sample 1000014 street '),
	('ani', 1, ' ani orinakyan sample street '),
	('orinakyan', 1, ' ani orinakyan sample street '),
	('sample', 1, ' ani orinakyan sample street '),
	('sample', 2, ' sample 1000002 street '),
	('sample', 3, ' sample 1000003 street '),
	('sample', 4, ' sample 1000004 street '),
	('sample', 5, ' sample 1000005 street '),
	('sample', 6, ' sample 1000006 street '),
	('sample', 7, ' sample 1000007 street '),
	('sample', 8, ' sample 1000008 street '),
	('sample', 9, ' sample 1000009 street '),
	('sample', 10, ' sample 1000010 street '),
	('sample', 11, ' sample 1000011 street '),
	('sample', 12, ' sample 1000012 street '),
	('sample', 13, ' sample 1000013 street '),
	('sample', 14, ' sample 1000014 street '),
	('street', 1, ' ani orinakyan sample street '),
	('street', 2, ' sample 1000002 street '),
	('street', 3, ' sample 1000003 street '),
	('street', 4, ' sample 1000004 street '),
	('street', 5, ' sample 1000005 street '),
	('street', 6, ' sample 1000006 street '),
	('street', 7, ' sample 1000007 street '),
	('street', 8, ' sample 1000008 street '),
	('street', 9, ' sample 1000009 street '),
	('street', 10, ' sample 1000010 street '),
	('street', 11, ' sample 1000011 street '),
	('street', 12, ' sample 1000012 street '),
	('street', 13, ' sample 1000013 street '),
	('street', 14, ' sample 1000014 street ');


INSERT INTO public.accounts VALUES
	(1, '1000001', 'Անի Օրինակյան', 'Sample street', '+37499000001', 'en', 'residential', 2, 1000, 10000, true, 0, 150050, 0, 0, NULL, '2026-01-01 06:00:00.019755+00'),
	(2, '1000002', 'Sample 1000002', 'Sample street', '+37499000002', 'hy', 'residential', 2, 1000, 10000, true, 0, 0, 0, 0, NULL, '2026-01-01 06:00:00.019755+00'),
	(3, '1000003', 'Sample 1000003', 'Sample street', '+37499000003', 'en', 'lv', 1, 20000, 10000, true, 15000, 0, 0, 0, NULL, '2026-01-01 06:00:00.019755+00'),
	(4, '1000004', 'Sample 1000004', 'Sample street', '+37499000004', 'en', 'residential', 2, 1000, 10000, true, 0, 0, 40000, 0, NULL, '2026-01-01 06:00:00.019755+00'),
	(5, '1000005', 'Sample 1000005', 'Sample street', '+37499000005', 'en', 'residential', 2, 1000, 10000, true, 0, 0, 0, 0, NULL, '2026-01-01 06:00:00.019755+00'),
	(6, '1000006', 'Sample 1000006', 'Sample street', '+37499000006', 'en', 'residential', 2, 1000, 10000, true, 0, 0, 0, 0, NULL, '2026-01-01 06:00:00.019755+00'),
	(7, '1000007', 'Sample 1000007', 'Sample street', '+37499000007', 'en', 'residential', 2, 1000, 10000, true, 0, 0, 0, 0, NULL, '2026-01-01 06:00:00.019755+00'),
	(8, '1000008', 'Sample 1000008', 'Sample street', '+37499000008', 'en', 'vulnerable', 2, 1000, 10000, true, 0, 0, 0, 0, NULL, '2026-01-01 06:00:00.019755+00'),
	(9, '1000009', 'Sample 1000009', 'Sample street', '+37499000009', 'en', 'residential', 2, 1000, 10000, true, 0, 0, 0, 0, NULL, '2026-01-01 06:00:00.019755+00'),
	(10, '1000010', 'Sample 1000010', 'Sample street', '+37499000010', 'en', 'residential', 2, 1000, 10000, true, 0, 0, 0, 0, NULL, '2026-01-01 06:00:00.019755+00'),
	(11, '1000011', 'Sample 1000011', 'Sample street', '+37499000011', 'en', 'residential', 2, 1000, 10000, true, 0, 0, 0, 0, NULL, '2026-01-01 06:00:00.019755+00'),
	(12, '1000012', 'Sample 1000012', 'Sample street', '+37499000012', 'en', 'residential', 2, 1000, 10000, true, 0, 0, 0, 0, NULL, '2026-01-01 06:00:00.019755+00'),
	(13, '1000013', 'Sample 1000013', 'Sample street', '+37499000013', 'en', 'residential', 2, 1000, 10000, true, 0, 0, 0, 0, NULL, '2026-01-01 06:00:00.019755+00'),
	(14, '1000014', 'Sample 1000014', 'Sample street', '+37499000014', 'en', 'residential', 2, 1000, 10000, true, 0, 0, 0, 0, NULL, '2026-01-01 06:00:00.019755+00');


INSERT INTO public.adjustments VALUES
	(1, 3, 'late:2026-01:0', 'late_penalty', 56154, NULL, 202601, '87', 'lateness', '', '[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-02-20","earliest":"2026-02-20","due":"2026-02-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-02-20","last":"2026-03-03","count":12,"unpaid":"46795.00","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-03-03","penalty":"561.54","cap":"4679.50","percent":"10","overdue":"46795.00"}}]', NULL, '2026-03-04 06:00:00.006477+00', 'system:luys'),
	(2, 2, 'revision:1', 'correction', -370712, -69000, 202602, '91', 'case:100016', '', '[{"name":"metering.import","provision":"73","values":{"zone":"day","meter":"","old":"1184","old_on":"2026-02-01","new":"1300","new_on":"2026-03-01","advance":"116"}},{"name":"metering.import","provision":"73","values":{"zone":"night","meter":"","old":"1064","old_on":"2026-02-01","new":"1129","new_on":"2026-03-01","advance":"65"}},{"name":"metering.used","provision":"73","values":{"kwh":"181","day":"116","night":"65"}},{"name":"band_lowest","provision":"80","values":{"group":"residential","kwh":"181","over":"0","up_to":"200","since":"2022-02-01"}},{"name":"energy","provision":"80","values":{"kwh":"116","rate":"46.48","amount":"5391.68","zone":"day"}},{"name":"energy","provision":"80","values":{"kwh":"65","rate":"36.48","amount":"2371.20","zone":"night"}},{"name":"books.step.difference","provision":"91","values":{"month":"2026-02","cost":"7762.88","before":"11470.00","amount":"-3707.12"}}]', NULL, '2026-03-05 06:00:00.436996+00', 'api:key-0018d9ed'),
	(3, 2, 'overbilled:2026-02', 'distributor_penalty', -250000, NULL, 202602, '103(1)', 'case:100016', '', '[{"name":"books.step.overbilled","provision":"103(1)","values":{}},{"name":"owed_average","provision":"104.1","values":{"months":12,"discovery":"2026-03","count":2,"average":"9529.48"}},{"name":"owed_capped","provision":"104","values":{"percent":"50","share":"4764.74","cap":"2500.00","penalty":"2500.00"}}]', NULL, '2026-03-05 06:00:00.436996+00', 'api:key-0018d9ed'),
	(4, 11, 'breach:1', 'distributor_penalty', -197484, NULL, NULL, '103(4)', 'staff', 'A late contract.', '[{"name":"books.step.breach","provision":"103(4)","values":{}},{"name":"owed_average","provision":"104.1","values":{"months":12,"discovery":"2026-03","count":1,"average":"3949.68"}},{"name":"owed","provision":"104","values":{"percent":"50","share":"1974.84","cap":"2500.00","penalty":"1974.84"}}]', NULL, '2026-03-05 06:00:00.707608+00', 'api:key-0018d9ed'),
	(5, 3, 'tampering:1', 'tampering_penalty', 1069600, NULL, NULL, '98', 'recalculation:1', 'The seal was cut.', '[{"name":"tampering_by_customer","provision":"98","values":{"multiple":5,"cost":"2139.20","penalty":"10696.00"}},{"name":"tampering_agreed","provision":"98","values":{}}]', NULL, '2026-03-05 06:00:00.79526+00', 'api:key-0018d9ed'),
	(6, 3, 'late-case:100040', 'distributor_penalty', -250000, NULL, NULL, '103(3)', 'case:100040', '', '[{"name":"books.step.breach","provision":"103(3)","values":{}},{"name":"owed_average","provision":"104.1","values":{"months":12,"discovery":"2026-03","count":2,"average":"47864.60"}},{"name":"owed_capped","provision":"104","values":{"percent":"50","share":"23932.30","cap":"2500.00","penalty":"2500.00"}}]', NULL, '2026-03-25 06:00:00.05265+00', 'system:luys'),
	(7, 3, 'recalculation:1:0', 'recalculation', 213920, 40000, 202603, '97', 'recalculation:1', '', '[{"name":"chose_memory","provision":"94(2)","values":{}},{"name":"recalc_memory","provision":"94(2)","values":{"memory":"140","metered":"100"}},{"name":"recalc_add","provision":"94(2)","values":{"kwh":"40"}},{"name":"recalc_band","provision":"97","values":{"month":"2026-03","kwh":"955"}},{"name":"recalc_zone_rate","provision":"97","values":{"zone":"day","kwh":"40","rate":"53.48"}},{"name":"recalc_cost","provision":"97","values":{"amount":"2139.20"}}]', NULL, '2026-04-04 06:00:00.009683+00', 'system:luys'),
	(8, 3, 'late:2026-01:1', 'late_penalty', 145065, NULL, 202601, '87', 'lateness', '', '[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-02-20","earliest":"2026-02-20","due":"2026-02-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-02-20","last":"2026-04-03","count":43,"unpaid":"46795.00","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-04-03","penalty":"2012.19","cap":"4679.50","percent":"10","overdue":"46795.00"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"561.54","amount":"1450.65"}}]', NULL, '2026-04-04 06:00:00.009683+00', 'system:luys'),
	(9, 3, 'late:2026-02:0', 'late_penalty', 73401, NULL, 202602, '87', 'lateness', '', '[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-03-20","earliest":"2026-03-20","due":"2026-03-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-03-20","last":"2026-04-03","count":15,"unpaid":"48934.20","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-04-03","penalty":"734.01","cap":"4893.42","percent":"10","overdue":"48934.20"}}]', NULL, '2026-04-04 06:00:00.009683+00', 'system:luys'),
	(10, 3, 'waiver:6', 'distributor_penalty', 250000, NULL, NULL, '106', 'case:100040', 'An earthquake', '[{"name":"owed_waived","provision":"106","values":{}}]', 6, '2026-04-05 06:00:00.122684+00', 'api:key-0018d9ed'),
	(11, 13, 'revision:2', 'correction', -90112, -19000, 202603, '91', 'quantity', '', '[{"name":"metering.reported","provision":"75","values":{}},{"name":"metering.used","provision":"73","values":{"kwh":"285","day":"190","night":"95"}},{"name":"band_middle","provision":"80","values":{"group":"residential","kwh":"285","over":"200","up_to":"400","since":"2022-02-01"}},{"name":"energy","provision":"80","values":{"kwh":"190","rate":"48.48","amount":"9211.20","zone":"day"}},{"name":"energy","provision":"80","values":{"kwh":"95","rate":"38.48","amount":"3655.60","zone":"night"}},{"name":"books.step.difference","provision":"91","values":{"month":"2026-03","cost":"12866.80","before":"13767.92","amount":"-901.12"}}]', NULL, '2026-04-05 06:00:00.167997+00', 'api:key-0018d9ed'),
	(12, 13, 'overbilled:2026-03', 'distributor_penalty', -250000, NULL, 202603, '103(1)', 'quantity', '', '[{"name":"books.step.overbilled","provision":"103(1)","values":{}},{"name":"owed_average","provision":"104.1","values":{"months":12,"discovery":"2026-04","count":3,"average":"13293.63"}},{"name":"owed_capped","provision":"104","values":{"percent":"50","share":"6646.81","cap":"2500.00","penalty":"2500.00"}}]', NULL, '2026-04-05 06:00:00.167997+00', 'api:key-0018d9ed'),
	(17, 3, 'late:2026-01:2', 'late_penalty', 140385, NULL, 202601, '87', 'lateness', '', '[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-02-20","earliest":"2026-02-20","due":"2026-02-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-02-20","last":"2026-05-03","count":73,"unpaid":"46795.00","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-05-03","penalty":"3416.04","cap":"4679.50","percent":"10","overdue":"46795.00"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"2012.19","amount":"1403.85"}}]', NULL, '2026-05-04 06:00:00.003403+00', 'system:luys'),
	(18, 3, 'late:2026-02:1', 'late_penalty', 146803, NULL, 202602, '87', 'lateness', '', '[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-03-20","earliest":"2026-03-20","due":"2026-03-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-03-20","last":"2026-05-03","count":45,"unpaid":"48934.20","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-05-03","penalty":"2202.04","cap":"4893.42","percent":"10","overdue":"48934.20"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"734.01","amount":"1468.03"}}]', NULL, '2026-05-04 06:00:00.003403+00', 'system:luys'),
	(13, 5, 'revision:3', 'correction', -33089, -7119, 202603, '91', 'group', '', '[{"name":"metering.import","provision":"73","values":{"zone":"day","meter":"","old":"1249","old_on":"2026-03-01","new":"1376","new_on":"2026-04-01","advance":"127"}},{"name":"metering.import","provision":"73","values":{"zone":"night","meter":"","old":"1169","old_on":"2026-03-01","new":"1256","new_on":"2026-04-01","advance":"87"}},{"name":"metering.export","provision":"73","values":{"zone":"day","meter":"","old":"1529","old_on":"2026-03-01","new":"1796","new_on":"2026-04-01","advance":"267"}},{"name":"metering.export","provision":"73","values":{"zone":"night","meter":"","old":"1000","old_on":"2026-03-01","new":"1000","new_on":"2026-04-01","advance":"0"}},{"name":"metering.used","provision":"73","values":{"kwh":"214","day":"127","night":"87"}},{"name":"netting_own_import","provision":"88.9","values":{"kwh":"214","day":"127","night":"87"}},{"name":"netting_own_export","provision":"88.9","values":{"kwh":"267","day":"267","night":"0"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"137.109","day":"50.109","night":"87"}},{"name":"band_lowest","provision":"80","values":{"group":"residential","kwh":"137.109","over":"0","up_to":"200","since":"2022-02-01"}},{"name":"energy","provision":"88.21","values":{"kwh":"50.109","rate":"46.48","amount":"2329.07","zone":"day"}},{"name":"energy","provision":"88.21","values":{"kwh":"87","rate":"36.48","amount":"3173.76","zone":"night"}},{"name":"books.step.difference","provision":"91","values":{"month":"2026-03","cost":"5502.83","before":"5833.72","amount":"-330.89"}}]', NULL, '2026-04-05 06:00:00.20968+00', 'api:key-0018d9ed'),
	(14, 6, 'revision:4', 'correction', -174599, -35526, 202603, '91', 'reading:54', '', '[{"name":"metering.import","provision":"73","values":{"zone":"day","meter":"","old":"1629","old_on":"2026-03-01","new":"1901","new_on":"2026-04-01","advance":"272"}},{"name":"metering.import","provision":"73","values":{"zone":"night","meter":"","old":"1049","old_on":"2026-03-01","new":"1076","new_on":"2026-04-01","advance":"27"}},{"name":"metering.used","provision":"73","values":{"kwh":"299","day":"272","night":"27"}},{"name":"netting_own_import","provision":"88.9","values":{"kwh":"299","day":"272","night":"27"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"134.32","day":"107.32","night":"27"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"164.68","day":"164.68","night":"0"}},{"name":"band_lowest","provision":"80","values":{"group":"residential","kwh":"134.32","over":"0","up_to":"200","since":"2022-02-01"}},{"name":"energy","provision":"88.21","values":{"kwh":"107.32","rate":"46.48","amount":"4988.23","zone":"day"}},{"name":"energy","provision":"88.21","values":{"kwh":"27","rate":"36.48","amount":"984.96","zone":"night"}},{"name":"distribution","provision":"81.1","values":{"kwh":"164.68","rate":"10.00","amount":"1646.80"}},{"name":"books.step.difference","provision":"91","values":{"month":"2026-03","cost":"7619.99","before":"9365.98","amount":"-1745.99"}}]', NULL, '2026-04-05 06:00:00.20968+00', 'api:key-0018d9ed'),
	(15, 6, 'overbilled:2026-03', 'distributor_penalty', -250000, NULL, 202603, '103(1)', 'reading:54', '', '[{"name":"books.step.overbilled","provision":"103(1)","values":{}},{"name":"owed_average","provision":"104.1","values":{"months":12,"discovery":"2026-04","count":3,"average":"6919.46"}},{"name":"owed_capped","provision":"104","values":{"percent":"50","share":"3459.73","cap":"2500.00","penalty":"2500.00"}}]', NULL, '2026-04-05 06:00:00.20968+00', 'api:key-0018d9ed'),
	(16, 7, 'revision:5', 'correction', -9062, -2355, 202603, '91', 'group', '', '[{"name":"metering.import","provision":"73","values":{"zone":"day","meter":"","old":"1079","old_on":"2026-03-01","new":"1121","new_on":"2026-04-01","advance":"42"}},{"name":"metering.import","provision":"73","values":{"zone":"night","meter":"","old":"1549","old_on":"2026-03-01","new":"1826","new_on":"2026-04-01","advance":"277"}},{"name":"metering.used","provision":"73","values":{"kwh":"319","day":"42","night":"277"}},{"name":"netting_own_import","provision":"88.9","values":{"kwh":"319","day":"42","night":"277"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"293.571","day":"16.571","night":"277"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"25.429","day":"25.429","night":"0"}},{"name":"band_middle","provision":"80","values":{"group":"residential","kwh":"293.571","over":"200","up_to":"400","since":"2022-02-01"}},{"name":"energy","provision":"88.21","values":{"kwh":"16.571","rate":"48.48","amount":"803.36","zone":"day"}},{"name":"energy","provision":"88.21","values":{"kwh":"277","rate":"38.48","amount":"10658.96","zone":"night"}},{"name":"distribution","provision":"81.1","values":{"kwh":"25.429","rate":"10.00","amount":"254.29"}},{"name":"books.step.difference","provision":"91","values":{"month":"2026-03","cost":"11716.61","before":"11807.23","amount":"-90.62"}}]', NULL, '2026-04-05 06:00:00.20968+00', 'api:key-0018d9ed'),
	(19, 3, 'late:2026-03:0', 'late_penalty', 70998, NULL, 202603, '87', 'lateness', '', '[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-04-20","earliest":"2026-04-20","due":"2026-04-13","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-04-20","last":"2026-05-03","count":14,"unpaid":"50712.60","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-05-03","penalty":"709.98","cap":"5071.26","percent":"10","overdue":"50712.60"}}]', NULL, '2026-05-04 06:00:00.003403+00', 'system:luys'),
	(20, 3, 'late:2026-01:3', 'late_penalty', 126346, NULL, 202601, '87', 'lateness', '', '[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-02-20","earliest":"2026-02-20","due":"2026-02-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-02-20","last":"2026-06-03","count":104,"unpaid":"46795.00","percent":"0.1"}},{"name":"late_capped","provision":"contract 21","values":{"as_of":"2026-06-03","penalty":"4679.50","cap":"4679.50","percent":"10","overdue":"46795.00"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"3416.04","amount":"1263.46"}}]', NULL, '2026-06-04 06:00:00.105746+00', 'system:luys'),
	(21, 3, 'late:2026-02:2', 'late_penalty', 151696, NULL, 202602, '87', 'lateness', '', '[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-03-20","earliest":"2026-03-20","due":"2026-03-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-03-20","last":"2026-06-03","count":76,"unpaid":"48934.20","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-06-03","penalty":"3719.00","cap":"4893.42","percent":"10","overdue":"48934.20"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"2202.04","amount":"1516.96"}}]', NULL, '2026-06-04 06:00:00.105746+00', 'system:luys'),
	(22, 3, 'late:2026-03:1', 'late_penalty', 157209, NULL, 202603, '87', 'lateness', '', '[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-04-20","earliest":"2026-04-20","due":"2026-04-13","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-04-20","last":"2026-06-03","count":45,"unpaid":"50712.60","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-06-03","penalty":"2282.07","cap":"5071.26","percent":"10","overdue":"50712.60"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"709.98","amount":"1572.09"}}]', NULL, '2026-06-04 06:00:00.105746+00', 'system:luys'),
	(23, 3, 'late:2026-04:0', 'late_penalty', 83569, NULL, 202604, '87', 'lateness', '', '[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-05-20","earliest":"2026-05-20","due":"2026-05-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-05-20","last":"2026-06-03","count":15,"unpaid":"55712.60","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-06-03","penalty":"835.69","cap":"5571.26","percent":"10","overdue":"55712.60"}}]', NULL, '2026-06-04 06:00:00.105746+00', 'system:luys'),
	(24, 3, 'late:2026-02:3', 'late_penalty', 117442, NULL, 202602, '87', 'lateness', '', '[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-03-20","earliest":"2026-03-20","due":"2026-03-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-03-20","last":"2026-07-03","count":106,"unpaid":"48934.20","percent":"0.1"}},{"name":"late_capped","provision":"contract 21","values":{"as_of":"2026-07-03","penalty":"4893.42","cap":"4893.42","percent":"10","overdue":"48934.20"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"3719.00","amount":"1174.42"}}]', NULL, '2026-07-04 06:00:00.012953+00', 'system:luys'),
	(25, 3, 'late:2026-03:2', 'late_penalty', 152138, NULL, 202603, '87', 'lateness', '', '[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-04-20","earliest":"2026-04-20","due":"2026-04-13","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-04-20","last":"2026-07-03","count":75,"unpaid":"50712.60","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-07-03","penalty":"3803.45","cap":"5071.26","percent":"10","overdue":"50712.60"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"2282.07","amount":"1521.38"}}]', NULL, '2026-07-04 06:00:00.012953+00', 'system:luys'),
	(26, 3, 'late:2026-04:1', 'late_penalty', 167138, NULL, 202604, '87', 'lateness', '', '[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-05-20","earliest":"2026-05-20","due":"2026-05-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-05-20","last":"2026-07-03","count":45,"unpaid":"55712.60","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-07-03","penalty":"2507.07","cap":"5571.26","percent":"10","overdue":"55712.60"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"835.69","amount":"1671.38"}}]', NULL, '2026-07-04 06:00:00.012953+00', 'system:luys'),
	(27, 3, 'late:2026-05:0', 'late_penalty', 77493, NULL, 202605, '87', 'lateness', '', '[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-06-20","earliest":"2026-06-20","due":"2026-06-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-06-20","last":"2026-07-03","count":14,"unpaid":"55351.80","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-07-03","penalty":"774.93","cap":"5535.18","percent":"10","overdue":"55351.80"}}]', NULL, '2026-07-04 06:00:00.012953+00', 'system:luys'),
	(28, 8, 'breach:2', 'distributor_penalty', -183209, NULL, NULL, '103(4)', 'staff', 'A late contract.', '[{"name":"books.step.breach","provision":"103(4)","values":{}},{"name":"owed_average","provision":"104.1","values":{"months":12,"discovery":"2026-07","count":6,"average":"3664.18"}},{"name":"owed","provision":"104","values":{"percent":"50","share":"1832.09","cap":"2500.00","penalty":"1832.09"}}]', NULL, '2026-07-06 06:00:01.673803+00', 'api:key-0018d9ed');


INSERT INTO public.alembic_version VALUES
	('0001');


INSERT INTO public.allowance_uses VALUES
	(1, 'invitations:1000014', '2026-07-13 06:00:01.594003+00'),
	(2, 'code_requests:customer:sms:+37499000010', '2026-07-06 08:00:00.40396+00'),
	(3, 'card_codes:sign:1000010', '2026-07-07 07:00:00.40396+00'),
	(4, 'sms_codes:+37499000010', '2026-07-07 07:00:00.40396+00'),
	(5, 'code_requests:customer:sms:+37499000004', '2026-07-06 08:00:00.460734+00'),
	(6, 'card_codes:bank:1000004', '2026-07-07 07:00:00.460734+00'),
	(7, 'sms_codes:+37499000004', '2026-07-07 07:00:00.460734+00');


INSERT INTO public.api_keys VALUES
	(1, 'key-0018d9ed', '511bdbb1294f441bf0208e7ee7766be58f738b35d46a6eac560252969bc6beb1', 'admin', '["accounts:read","accounts:write","readings:read","readings:write","payments:read","payments:write","billing:read","billing:write","cases:read","cases:write","solar:read","solar:write","admin:read","admin:write"]', '2026-01-01 05:00:01.350079+00', 'system:luys', NULL),
	(2, 'old-bank', '943e506928d3d95afed16a9286720fca1fbc9242f4d41aa05e6a2ea157d5c6be', 'agent', '["payments:write"]', '2026-01-01 06:00:01.788735+00', 'api:key-0018d9ed', '2026-01-01 06:00:01.796626+00'),
	(3, 'kept', '05eae3ea9a457d90e2e9d5c65b79f7643dd5c310250e288429679a4ba00411d4', 'admin', '["accounts:read","accounts:write","readings:read","readings:write","payments:read","payments:write","billing:read","billing:write","cases:read","cases:write","solar:read","solar:write","admin:read","admin:write"]', '2026-07-06 07:00:02.003769+00', 'operator:command-line', NULL);


INSERT INTO public.api_requests VALUES
	('api:key-0018d9ed', 'sample-payment', '0740134ab1b155da80e95feefd830a9b7b35af082c6ac55496a90e464dfd600b', '{"id":144,"date":"2026-07-06","kind":"payment","amount":"-3000.00","reference":"too much","month":"2026-07","entered_by":"api:key-0018d9ed"}', '2026-07-06 06:00:01.286262+00');


INSERT INTO public.application_points VALUES
	(1, 9, '1000011', NULL, NULL, false, 'invited');


INSERT INTO public.applications VALUES
	(5, 'new', 5000, NULL, NULL, NULL, false, NULL, NULL, false),
	(6, 'new', 5000, 'declined', '2026-05-11', '2026-05-18', false, NULL, NULL, false),
	(7, 'new', 5000, 'signed', '2026-07-09', '2026-07-16', false, '2026-07-06', 202608, false),
	(8, 'new', 5000, 'offered', '2026-07-09', '2026-07-16', false, NULL, NULL, false),
	(9, 'new', 5000, NULL, NULL, NULL, false, NULL, NULL, false);


INSERT INTO public.audit_events VALUES
	(1, '2026-01-01 05:00:01.350079+00', 'system:luys', 'api_key.create', NULL, '{"name":"key-0018d9ed","role":"admin","scopes":["accounts:read","accounts:write","readings:read","readings:write","payments:read","payments:write","billing:read","billing:write","cases:read","cases:write","solar:read","solar:write","admin:read","admin:write"]}'),
	(2, '2026-01-01 06:00:00.019755+00', 'api:key-0018d9ed', 'import.accounts', NULL, '{"file":null,"added":14,"updated":0}'),
	(3, '2026-01-01 06:00:00.132137+00', 'api:key-0018d9ed', 'tariffs.added', NULL, '{"rows":[{"starts":"2026-01-01","kind":"distribution","tariff_group":null,"up_to_kwh":null,"day":"10","night":null,"source":"Sample value"},{"starts":"2025-05-01","kind":"surplus","tariff_group":null,"up_to_kwh":null,"day":"11.5","night":null,"source":"Sample value"}]}'),
	(4, '2026-01-01 06:00:00.132137+00', 'api:key-0018d9ed', 'import.tariffs', NULL, '{"file":null,"added":2,"updated":0}'),
	(5, '2026-01-01 06:00:00.193291+00', 'api:key-0018d9ed', 'calendar.set', NULL, '{"day":"2026-03-09","working":false,"note":"Sample value"}'),
	(6, '2026-01-01 06:00:00.193291+00', 'api:key-0018d9ed', 'import.calendar', NULL, '{"file":null,"added":1,"updated":0}'),
	(7, '2026-01-01 06:00:00.214618+00', 'api:key-0018d9ed', 'import.readings', NULL, '{"file":null,"added":1,"updated":0}'),
	(8, '2026-01-01 06:00:00.898219+00', 'api:key-0018d9ed', 'staff.add', NULL, '{"name":"Անի","role":"agent"}'),
	(9, '2026-01-01 06:00:01.366912+00', 'api:key-0018d9ed', 'staff.add', NULL, '{"name":"Lilit","role":"supervisor"}'),
	(10, '2026-01-01 06:00:01.761869+00', 'api:key-0018d9ed', 'staff.add', NULL, '{"name":"Aram","role":"admin"}'),
	(11, '2026-01-01 06:00:01.788735+00', 'api:key-0018d9ed', 'api_key.create', NULL, '{"name":"old-bank","role":"agent","scopes":["payments:write"]}'),
	(12, '2026-01-01 06:00:01.796626+00', 'api:key-0018d9ed', 'api_key.revoke', NULL, '{"name":"old-bank"}'),
	(13, '2026-01-01 06:00:01.804513+00', 'api:key-0018d9ed', 'option.set', NULL, '{"option":{"name":"bands","value":"marginal","starts":"2026-05","signed_after":null,"usage_factor":null,"weights":null}}'),
	(14, '2026-01-01 06:00:01.820479+00', 'api:key-0018d9ed', 'import.readings', NULL, '{"file":null,"added":13,"updated":0}'),
	(15, '2026-02-02 06:00:00.003723+00', 'api:key-0018d9ed', 'import.readings', NULL, '{"file":null,"added":13,"updated":0}'),
	(16, '2026-02-05 06:00:00.11382+00', 'api:key-0018d9ed', 'import.payments', NULL, '{"file":null,"added":11,"updated":0}'),
	(17, '2026-03-02 06:00:00.008863+00', 'api:key-0018d9ed', 'import.readings', NULL, '{"file":null,"added":12,"updated":0}'),
	(18, '2026-03-05 06:00:00.109261+00', 'api:key-0018d9ed', 'import.payments', NULL, '{"file":null,"added":10,"updated":0}'),
	(19, '2026-03-05 06:00:00.213437+00', 'api:key-0018d9ed', 'case.filed', 2, '{"case":"100016","deadline":"2026-03-13"}'),
	(20, '2026-03-05 06:00:00.280924+00', 'api:key-0018d9ed', 'case.assigned', 2, '{"case":"100016","assignee":"Անի"}'),
	(21, '2026-03-05 06:00:00.280924+00', 'api:key-0018d9ed', 'case.taken_up', 2, '{"case":"100016"}'),
	(22, '2026-03-05 06:00:00.360074+00', 'api:key-0018d9ed', 'case.note', 2, '{"case":"100016"}'),
	(23, '2026-03-05 06:00:00.37535+00', 'api:key-0018d9ed', 'case.question', 2, '{"case":"100016"}'),
	(24, '2026-03-05 06:00:00.391573+00', 'api:key-0018d9ed', 'case.customer_answer', 2, '{"case":"100016"}'),
	(25, '2026-03-05 06:00:00.417843+00', 'api:key-0018d9ed', 'case.extended', 2, '{"case":"100016","deadline":"2026-03-20","days":10}'),
	(26, '2026-03-05 06:00:00.436996+00', 'api:key-0018d9ed', 'case.upheld', 2, '{"case":"100016"}'),
	(27, '2026-03-05 06:00:00.436996+00', 'api:key-0018d9ed', 'case.credited', 2, '{"case":"100016","amount":"3707.12"}'),
	(28, '2026-03-05 06:00:00.436996+00', 'api:key-0018d9ed', 'case.overbilling_penalty', 2, '{"case":"100016","amount":"2500.00"}'),
	(29, '2026-03-05 06:00:00.534292+00', 'api:key-0018d9ed', 'case.filed', 1, '{"case":"100024","deadline":"2026-03-20"}'),
	(30, '2026-03-05 06:00:00.573776+00', 'api:key-0018d9ed', 'case.answered', 1, '{"case":"100024"}'),
	(31, '2026-03-05 06:00:00.597136+00', 'api:key-0018d9ed', 'case.filed', 1, '{"case":"100032","deadline":"2026-03-13"}'),
	(32, '2026-03-05 06:00:00.61947+00', 'api:key-0018d9ed', 'case.supervisor_asked', 1, '{"case":"100032"}'),
	(33, '2026-03-05 06:00:00.680048+00', 'api:key-0018d9ed', 'case.withdrawn', 1, '{"case":"100032"}'),
	(34, '2026-03-05 06:00:00.707608+00', 'api:key-0018d9ed', 'penalty.credited', 11, '{"amount":"1974.84","note":"A late contract."}'),
	(35, '2026-03-05 06:00:00.729833+00', 'api:key-0018d9ed', 'recalculation.posted', 3, '{"method":"94.2","amount":"2139.20"}'),
	(36, '2026-03-05 06:00:00.763272+00', 'api:key-0018d9ed', 'tampering.proposed', 3, '{"caused_by":"customer","amount":"10696.00"}'),
	(37, '2026-03-05 06:00:00.79526+00', 'api:key-0018d9ed', 'tampering.agreed', 3, '{"caused_by":"customer","amount":"10696.00"}'),
	(38, '2026-03-05 06:00:00.809859+00', 'api:key-0018d9ed', 'case.filed', 3, '{"case":"100040","deadline":"2026-03-17"}'),
	(39, '2026-03-05 06:00:00.834236+00', 'api:key-0018d9ed', 'case.escalated', 3, '{"case":"100040"}'),
	(40, '2026-03-05 06:00:00.834236+00', 'api:key-0018d9ed', 'case.escalation_reason', 3, '{"case":"100040"}'),
	(41, '2026-03-25 06:00:00.05265+00', 'system:luys', 'case.lateness_credited', 3, '{"case":"100040","amount":"2500.00","deadline":"2026-03-17","rule":"103(3)"}'),
	(42, '2026-04-02 06:00:00.005143+00', 'api:key-0018d9ed', 'import.readings', NULL, '{"file":null,"added":13,"updated":0}'),
	(43, '2026-04-05 06:00:00.108469+00', 'api:key-0018d9ed', 'import.payments', NULL, '{"file":null,"added":11,"updated":0}'),
	(44, '2026-04-05 06:00:00.122684+00', 'api:key-0018d9ed', 'penalty.waived', 3, '{"amount":"2500.00","reason":"An earthquake"}'),
	(45, '2026-04-05 06:00:00.122684+00', 'api:key-0018d9ed', 'case.lateness_waived', 3, '{"case":"100040"}'),
	(46, '2026-04-05 06:00:00.144208+00', 'api:key-0018d9ed', 'case.rejected', 3, '{"case":"100040"}'),
	(47, '2026-05-02 06:00:00.006833+00', 'api:key-0018d9ed', 'import.readings', NULL, '{"file":null,"added":13,"updated":0}'),
	(48, '2026-05-05 06:00:00.538336+00', 'api:key-0018d9ed', 'import.payments', NULL, '{"file":null,"added":11,"updated":0}'),
	(49, '2026-05-06 06:00:00.848844+00', 'api:key-0018d9ed', 'case.filed', 14, '{"case":"100057","deadline":"2026-05-13"}'),
	(50, '2026-05-06 06:00:00.906835+00', 'api:key-0018d9ed', 'case.refused', 14, '{"case":"100057"}'),
	(51, '2026-05-06 06:00:00.964582+00', 'api:key-0018d9ed', 'case.filed', 14, '{"case":"100065","deadline":"2026-05-13"}'),
	(52, '2026-05-06 06:00:00.998233+00', 'api:key-0018d9ed', 'case.offered', 14, '{"case":"100065"}'),
	(53, '2026-05-06 06:00:01.024612+00', 'api:key-0018d9ed', 'case.offer_declined', 14, '{"case":"100065"}'),
	(54, '2026-05-06 06:00:01.04413+00', 'api:key-0018d9ed', 'solar.bank_account', 4, '{"ending":"1234","reference":"paper 1"}'),
	(55, '2026-05-06 06:00:01.065731+00', 'api:key-0018d9ed', 'payout.paid', 4, '{"amount":"8004.00","reference":"T-1"}'),
	(56, '2026-06-02 06:00:00.011215+00', 'api:key-0018d9ed', 'import.readings', NULL, '{"file":null,"added":13,"updated":0}'),
	(57, '2026-06-05 06:00:00.413952+00', 'api:key-0018d9ed', 'import.payments', NULL, '{"file":null,"added":11,"updated":0}'),
	(58, '2026-06-05 06:00:00.444067+00', 'api:key-0018d9ed', 'option.set', NULL, '{"option":{"name":"estimates","value":"previous_month","starts":"2026-06","signed_after":null,"usage_factor":null,"weights":null}}'),
	(59, '2026-07-02 06:00:00.006146+00', 'api:key-0018d9ed', 'import.readings', NULL, '{"file":null,"added":12,"updated":0}'),
	(60, '2026-07-05 06:00:00.469828+00', 'api:key-0018d9ed', 'import.payments', NULL, '{"file":null,"added":11,"updated":0}'),
	(61, '2026-07-06 06:00:00.000259+00', 'customer:telegram:7000000101', 'people.linked', 1, '{"person_id":1,"by":"contact"}'),
	(62, '2026-07-06 06:00:00.124446+00', 'api:key-0018d9ed', 'reading.rejected', 14, '{"day":"2026-07-06","reason":"A digit too many"}'),
	(63, '2026-07-06 06:00:00.253629+00', 'api:key-0018d9ed', 'reading.accepted', 14, '{"day":"2026-07-06","reason":""}'),
	(64, '2026-07-06 06:00:01.220823+00', 'api:key-0018d9ed', 'meter.replaced', 12, '{"day":"2026-07-06","old":"","new":"N1"}'),
	(65, '2026-07-06 06:00:01.243687+00', 'api:key-0018d9ed', 'schedule.agreed', 3, '{"instalments":[{"day":"2026-08-01","amount":"50000"},{"day":"2026-09-01","amount":"50000"}]}'),
	(66, '2026-07-06 06:00:01.271904+00', 'api:key-0018d9ed', 'guarantee.accepted', 3, '{"description":"Sample value","last_day":"2026-12-31"}'),
	(67, '2026-07-06 06:00:01.286262+00', 'api:key-0018d9ed', 'payment.recorded', 1, '{"amount":"3000","reference":"too much"}'),
	(68, '2026-07-06 06:00:01.309586+00', 'api:key-0018d9ed', 'refund.recorded', 1, '{"amount":"3000.00","reference":"refund 1"}'),
	(69, '2026-07-06 06:00:01.328021+00', 'api:key-0018d9ed', 'case.filed', 12, '{"case":"100073","deadline":"2026-07-13"}'),
	(70, '2026-07-06 06:00:01.386337+00', 'api:key-0018d9ed', 'case.offered', 12, '{"case":"100073"}'),
	(71, '2026-07-06 06:00:01.455947+00', 'api:key-0018d9ed', 'case.signed_on_paper', 12, '{"case":"100073","reference":"paper 2"}'),
	(72, '2026-07-06 06:00:01.455947+00', 'api:key-0018d9ed', 'solar.signed', 12, '{"case":"100073","month":"2026-08"}'),
	(73, '2026-07-06 06:00:01.5184+00', 'api:key-0018d9ed', 'case.filed', 10, '{"case":"100081","deadline":"2026-07-13"}'),
	(74, '2026-07-06 06:00:01.557878+00', 'api:key-0018d9ed', 'case.offered', 10, '{"case":"100081"}'),
	(75, '2026-07-06 06:00:01.594003+00', 'api:key-0018d9ed', 'case.filed', 14, '{"case":"100099","deadline":"2026-07-13"}'),
	(76, '2026-07-06 06:00:01.650087+00', 'api:key-0018d9ed', 'case.filed', 8, '{"case":"100107","deadline":"2026-07-13"}'),
	(77, '2026-07-06 06:00:01.673803+00', 'api:key-0018d9ed', 'penalty.credited', 8, '{"amount":"1832.09","note":"A late contract."}'),
	(79, '2026-07-06 07:00:01.983532+00', 'staff:Aram', 'staff.sign_in', NULL, '{"address":"127.0.0.1"}'),
	(81, '2026-07-06 07:00:05.792201+00', 'api:key-0018d9ed', 'overview.export', NULL, '{"first":null,"last":null}'),
	(82, '2026-07-06 07:00:06.520411+00', 'api:key-0018d9ed', 'payout.exported', NULL, '{}'),
	(78, '2026-07-06 07:00:00.268229+00', 'system:luys', 'tariffs.added', NULL, '{"rows":[{"starts":"2026-06-01","kind":"energy","tariff_group":"lv","up_to_kwh":null,"day":"50","night":"40","source":null}]}'),
	(80, '2026-07-06 07:00:02.003769+00', 'operator:command-line', 'api_key.create', NULL, '{"name":"kept","role":"admin","scopes":["accounts:read","accounts:write","readings:read","readings:write","payments:read","payments:write","billing:read","billing:write","cases:read","cases:write","solar:read","solar:write","admin:read","admin:write"]}');


INSERT INTO public.bank_accounts VALUES
	(1, 4, '1570000000001234', '2026-05-06 06:00:01.04413+00', 'api:key-0018d9ed');


INSERT INTO public.bill_lines VALUES
	(1, 202601, 0, 'energy_day', 143000, 48480, 693264, '80', NULL),
	(1, 202601, 1, 'energy_night', 73000, 38480, 280904, '80', NULL),
	(2, 202601, 0, 'energy_day', 183000, 48480, 887184, '80', NULL),
	(2, 202601, 1, 'energy_night', 63000, 38480, 242424, '80', NULL),
	(3, 202601, 0, 'energy_day', 875000, 53480, 4679500, '80', NULL),
	(5, 202601, 0, 'energy_day', 54753, 46480, 254492, '88.21', NULL),
	(5, 202601, 1, 'energy_night', 83000, 36480, 302784, '88.21', NULL),
	(6, 202601, 0, 'energy_day', 139331, 46480, 647610, '88.21', NULL),
	(6, 202601, 1, 'energy_night', 23000, 36480, 83904, '88.21', NULL),
	(6, 202601, 2, 'distribution', 173669, 10000, 173669, '81.1', NULL),
	(7, 202601, 0, 'energy_day', 16916, 48480, 82009, '88.21', NULL),
	(7, 202601, 1, 'energy_night', 273000, 38480, 1050504, '88.21', NULL),
	(7, 202601, 2, 'distribution', 21084, 10000, 21084, '81.1', NULL),
	(8, 202601, 0, 'energy_day', 93000, 29990, 278907, '80', NULL),
	(8, 202601, 1, 'energy_night', 33000, 19990, 65967, '80', NULL),
	(10, 202601, 0, 'energy_day', 153000, 46480, 711144, '80', NULL),
	(10, 202601, 1, 'energy_night', 43000, 36480, 156864, '80', NULL),
	(11, 202601, 0, 'energy_day', 63000, 46480, 292824, '80', NULL),
	(11, 202601, 1, 'energy_night', 28000, 36480, 102144, '80', NULL),
	(12, 202601, 0, 'energy_day', 113000, 46480, 525224, '80', NULL),
	(12, 202601, 1, 'energy_night', 48000, 36480, 175104, '80', NULL),
	(13, 202601, 0, 'energy_day', 203000, 48480, 984144, '80', NULL),
	(13, 202601, 1, 'energy_night', 93000, 38480, 357864, '80', NULL),
	(14, 202601, 0, 'energy_day', 73000, 46480, 339304, '80', NULL),
	(14, 202601, 1, 'energy_night', 33000, 36480, 120384, '80', NULL),
	(1, 202602, 0, 'energy_day', 145000, 48480, 702960, '80', NULL),
	(1, 202602, 1, 'energy_night', 75000, 38480, 288600, '80', NULL),
	(2, 202602, 0, 'energy_day', 185000, 48480, 896880, '80', NULL),
	(2, 202602, 1, 'energy_night', 65000, 38480, 250120, '80', NULL),
	(3, 202602, 0, 'energy_day', 915000, 53480, 4893420, '80', NULL),
	(3, 202602, 1, 'late_penalty', NULL, NULL, 56154, '87', 1),
	(5, 202602, 0, 'energy_day', 55989, 46480, 260237, '88.21', NULL),
	(5, 202602, 1, 'energy_night', 85000, 36480, 310080, '88.21', NULL),
	(6, 202602, 0, 'energy_day', 141094, 46480, 655805, '88.21', NULL),
	(6, 202602, 1, 'energy_night', 25000, 36480, 91200, '88.21', NULL),
	(6, 202602, 2, 'distribution', 173906, 10000, 173906, '81.1', NULL),
	(7, 202602, 0, 'energy_day', 17917, 48480, 86862, '88.21', NULL),
	(7, 202602, 1, 'energy_night', 275000, 38480, 1058200, '88.21', NULL),
	(7, 202602, 2, 'distribution', 22083, 10000, 22083, '81.1', NULL),
	(8, 202602, 0, 'energy_day', 95000, 29990, 284905, '80', NULL),
	(8, 202602, 1, 'energy_night', 35000, 19990, 69965, '80', NULL),
	(10, 202602, 0, 'energy_day', 155000, 46480, 720440, '80', NULL),
	(10, 202602, 1, 'energy_night', 45000, 36480, 164160, '80', NULL),
	(12, 202602, 0, 'energy_day', 115000, 46480, 534520, '80', NULL),
	(12, 202602, 1, 'energy_night', 50000, 36480, 182400, '80', NULL),
	(13, 202602, 0, 'energy_day', 205000, 48480, 993840, '80', NULL),
	(13, 202602, 1, 'energy_night', 95000, 38480, 365560, '80', NULL),
	(14, 202602, 0, 'energy_day', 75000, 46480, 348600, '80', NULL),
	(14, 202602, 1, 'energy_night', 35000, 36480, 127680, '80', NULL),
	(1, 202603, 0, 'energy_day', 147000, 48480, 712656, '80', NULL),
	(1, 202603, 1, 'energy_night', 77000, 38480, 296296, '80', NULL),
	(2, 202603, 0, 'energy_day', 256000, 48480, 1241088, '80', NULL),
	(2, 202603, 1, 'energy_night', 67000, 38480, 257816, '80', NULL),
	(2, 202603, 2, 'correction', -69000, NULL, -370712, '91', 2),
	(2, 202603, 3, 'distributor_penalty', NULL, NULL, -250000, '103(1)', 3),
	(3, 202603, 0, 'energy_day', 955000, 53480, 5107340, '80', NULL),
	(3, 202603, 1, 'tampering_penalty', NULL, NULL, 1069600, '98', 5),
	(3, 202603, 2, 'distributor_penalty', NULL, NULL, -250000, '103(3)', 6),
	(3, 202603, 3, 'recalculation', 40000, NULL, 213920, '97', 7),
	(3, 202603, 4, 'late_penalty', NULL, NULL, 145065, '87', 8),
	(3, 202603, 5, 'late_penalty', NULL, NULL, 73401, '87', 9),
	(5, 202603, 0, 'energy_day', 57228, 46480, 265996, '88.21', NULL),
	(5, 202603, 1, 'energy_night', 87000, 36480, 317376, '88.21', NULL),
	(6, 202603, 0, 'energy_day', 142846, 46480, 663948, '88.21', NULL),
	(6, 202603, 1, 'energy_night', 27000, 36480, 98496, '88.21', NULL),
	(6, 202603, 2, 'distribution', 174154, 10000, 174154, '81.1', NULL),
	(7, 202603, 0, 'energy_day', 18926, 48480, 91753, '88.21', NULL),
	(7, 202603, 1, 'energy_night', 277000, 38480, 1065896, '88.21', NULL),
	(7, 202603, 2, 'distribution', 23074, 10000, 23074, '81.1', NULL),
	(8, 202603, 0, 'energy_day', 97000, 29990, 290903, '80', NULL),
	(8, 202603, 1, 'energy_night', 37000, 19990, 73963, '80', NULL),
	(10, 202603, 0, 'energy_day', 157000, 48480, 761136, '80', NULL),
	(10, 202603, 1, 'energy_night', 47000, 38480, 180856, '80', NULL),
	(11, 202602, 0, 'energy_day', 63000, 46480, 292824, '80', NULL),
	(11, 202602, 1, 'energy_night', 29000, 36480, 105792, '80', NULL),
	(11, 202602, 2, 'distributor_penalty', NULL, NULL, -197484, '103(4)', 4),
	(11, 202603, 0, 'energy_day', 69000, 46480, 320712, '80', NULL),
	(11, 202603, 1, 'energy_night', 33000, 36480, 120384, '80', NULL),
	(12, 202603, 0, 'energy_day', 117000, 46480, 543816, '80', NULL),
	(12, 202603, 1, 'energy_night', 52000, 36480, 189696, '80', NULL),
	(13, 202603, 0, 'energy_day', 207000, 48480, 1003536, '80', NULL),
	(13, 202603, 1, 'energy_night', 97000, 38480, 373256, '80', NULL),
	(14, 202603, 0, 'energy_day', 77000, 46480, 357896, '80', NULL),
	(14, 202603, 1, 'energy_night', 37000, 36480, 134976, '80', NULL),
	(1, 202604, 0, 'energy_day', 149000, 48480, 722352, '80', NULL),
	(1, 202604, 1, 'energy_night', 79000, 38480, 303992, '80', NULL),
	(2, 202604, 0, 'energy_day', 189000, 48480, 916272, '80', NULL),
	(2, 202604, 1, 'energy_night', 69000, 38480, 265512, '80', NULL),
	(3, 202604, 0, 'energy_day', 995000, 53480, 5321260, '80', NULL),
	(3, 202604, 1, 'distributor_penalty', NULL, NULL, 250000, '106', 10),
	(3, 202604, 2, 'late_penalty', NULL, NULL, 140385, '87', 17),
	(3, 202604, 3, 'late_penalty', NULL, NULL, 146803, '87', 18),
	(3, 202604, 4, 'late_penalty', NULL, NULL, 70998, '87', 19),
	(5, 202604, 0, 'energy_day', 64380, 46480, 299238, '88.21', NULL),
	(5, 202604, 1, 'energy_night', 89000, 36480, 324672, '88.21', NULL),
	(5, 202604, 2, 'correction', -7119, NULL, -33089, '91', 13),
	(6, 202604, 0, 'energy_day', 181661, 48480, 880693, '88.21', NULL),
	(6, 202604, 1, 'energy_night', 29000, 38480, 111592, '88.21', NULL),
	(6, 202604, 2, 'distribution', 182339, 10000, 182339, '81.1', NULL),
	(6, 202604, 3, 'correction', -35526, NULL, -174599, '91', 14),
	(6, 202604, 4, 'distributor_penalty', NULL, NULL, -250000, '103(1)', 15),
	(7, 202604, 0, 'energy_day', 21959, 48480, 106457, '88.21', NULL),
	(7, 202604, 1, 'energy_night', 279000, 38480, 1073592, '88.21', NULL),
	(7, 202604, 2, 'distribution', 22041, 10000, 22041, '81.1', NULL),
	(7, 202604, 3, 'correction', -2355, NULL, -9062, '91', 16),
	(8, 202604, 0, 'energy_day', 99000, 29990, 296901, '80', NULL),
	(8, 202604, 1, 'energy_night', 39000, 19990, 77961, '80', NULL),
	(10, 202604, 0, 'energy_day', 159000, 48480, 770832, '80', NULL),
	(10, 202604, 1, 'energy_night', 49000, 38480, 188552, '80', NULL),
	(11, 202604, 0, 'energy_day', 69000, 46480, 320712, '80', NULL),
	(11, 202604, 1, 'energy_night', 34000, 36480, 124032, '80', NULL),
	(12, 202604, 0, 'energy_day', 119000, 46480, 553112, '80', NULL),
	(12, 202604, 1, 'energy_night', 54000, 36480, 196992, '80', NULL),
	(13, 202604, 0, 'energy_day', 209000, 48480, 1013232, '80', NULL),
	(13, 202604, 1, 'energy_night', 99000, 38480, 380952, '80', NULL),
	(13, 202604, 2, 'correction', -19000, NULL, -90112, '91', 11),
	(13, 202604, 3, 'distributor_penalty', NULL, NULL, -250000, '103(1)', 12),
	(14, 202604, 0, 'energy_day', 79000, 46480, 367192, '80', NULL),
	(14, 202604, 1, 'energy_night', 39000, 36480, 142272, '80', NULL),
	(1, 202605, 0, 'energy_day', 130172, 46480, 605041, '80', NULL),
	(1, 202605, 1, 'energy_day', 20828, 48480, 100972, '80', NULL),
	(1, 202605, 2, 'energy_night', 69828, 36480, 254731, '80', NULL),
	(1, 202605, 3, 'energy_night', 11172, 38480, 42991, '80', NULL),
	(2, 202605, 0, 'energy_day', 145802, 46480, 677685, '80', NULL),
	(2, 202605, 1, 'energy_day', 45198, 48480, 219122, '80', NULL),
	(2, 202605, 2, 'energy_night', 54198, 36480, 197716, '80', NULL),
	(2, 202605, 3, 'energy_night', 16802, 38480, 64652, '80', NULL),
	(3, 202605, 0, 'energy_day', 1035000, 53480, 5535180, '80', NULL),
	(3, 202605, 1, 'late_penalty', NULL, NULL, 126346, '87', 20),
	(3, 202605, 2, 'late_penalty', NULL, NULL, 151696, '87', 21),
	(3, 202605, 3, 'late_penalty', NULL, NULL, 157209, '87', 22),
	(3, 202605, 4, 'late_penalty', NULL, NULL, 83569, '87', 23),
	(5, 202605, 0, 'energy_day', 59713, 46480, 277546, '88.21', NULL),
	(5, 202605, 1, 'energy_night', 91000, 36480, 331968, '88.21', NULL),
	(6, 202605, 0, 'energy_day', 146319, 46480, 680091, '88.21', NULL),
	(6, 202605, 1, 'energy_night', 31000, 36480, 113088, '88.21', NULL),
	(6, 202605, 2, 'distribution', 174681, 10000, 174681, '81.1', NULL),
	(7, 202605, 0, 'energy_day', 13888, 46480, 64549, '88.21', NULL),
	(7, 202605, 1, 'energy_day', 7080, 48480, 34326, '88.21', NULL),
	(7, 202605, 2, 'energy_night', 186112, 36480, 678938, '88.21', NULL),
	(7, 202605, 3, 'energy_night', 94888, 38480, 365127, '88.21', NULL),
	(7, 202605, 4, 'distribution', 25032, 10000, 25032, '81.1', NULL),
	(8, 202605, 0, 'energy_day', 101000, 29990, 302899, '80', NULL),
	(8, 202605, 1, 'energy_night', 41000, 19990, 81959, '80', NULL),
	(10, 202605, 0, 'energy_day', 151887, 46480, 705970, '80', NULL),
	(10, 202605, 1, 'energy_day', 9113, 48480, 44181, '80', NULL),
	(10, 202605, 2, 'energy_night', 48113, 36480, 175517, '80', NULL),
	(10, 202605, 3, 'energy_night', 2887, 38480, 11108, '80', NULL),
	(11, 202605, 0, 'energy_day', 71000, 46480, 330008, '80', NULL),
	(11, 202605, 1, 'energy_night', 36000, 36480, 131328, '80', NULL),
	(12, 202605, 0, 'energy_day', 121000, 46480, 562408, '80', NULL),
	(12, 202605, 1, 'energy_night', 56000, 36480, 204288, '80', NULL),
	(13, 202605, 0, 'energy_day', 135256, 46480, 628672, '80', NULL),
	(13, 202605, 1, 'energy_day', 75744, 48480, 367205, '80', NULL),
	(13, 202605, 2, 'energy_night', 64744, 36480, 236185, '80', NULL),
	(13, 202605, 3, 'energy_night', 36256, 38480, 139515, '80', NULL),
	(14, 202605, 0, 'energy_day', 81000, 46480, 376488, '80', NULL),
	(14, 202605, 1, 'energy_night', 41000, 36480, 149568, '80', NULL),
	(1, 202606, 0, 'energy_day', 129661, 46480, 602664, '80', NULL),
	(1, 202606, 1, 'energy_day', 23339, 48480, 113147, '80', NULL),
	(1, 202606, 2, 'energy_night', 70339, 36480, 256597, '80', NULL),
	(1, 202606, 3, 'energy_night', 12661, 38480, 48720, '80', NULL),
	(2, 202606, 0, 'energy_day', 145113, 46480, 674484, '80', NULL),
	(2, 202606, 1, 'energy_day', 47887, 48480, 232157, '80', NULL),
	(2, 202606, 2, 'energy_night', 54887, 36480, 200229, '80', NULL),
	(2, 202606, 3, 'energy_night', 18113, 38480, 69698, '80', NULL),
	(3, 202606, 0, 'energy_day', 1075000, 53480, 5749100, '80', NULL),
	(3, 202606, 1, 'late_penalty', NULL, NULL, 117442, '87', 24),
	(3, 202606, 2, 'late_penalty', NULL, NULL, 152138, '87', 25),
	(3, 202606, 3, 'late_penalty', NULL, NULL, 167138, '87', 26),
	(3, 202606, 4, 'late_penalty', NULL, NULL, 77493, '87', 27),
	(5, 202606, 0, 'energy_day', 60958, 46480, 283333, '88.21', NULL),
	(5, 202606, 1, 'energy_night', 93000, 36480, 339264, '88.21', NULL),
	(6, 202606, 0, 'energy_day', 148042, 46480, 688099, '88.21', NULL),
	(6, 202606, 1, 'energy_night', 33000, 36480, 120384, '88.21', NULL),
	(6, 202606, 2, 'distribution', 174958, 10000, 174958, '81.1', NULL),
	(7, 202606, 0, 'energy_day', 14426, 46480, 67053, '88.21', NULL),
	(7, 202606, 1, 'energy_day', 7574, 48480, 36718, '88.21', NULL),
	(7, 202606, 2, 'energy_night', 185574, 36480, 676973, '88.21', NULL),
	(7, 202606, 3, 'energy_night', 97426, 38480, 374896, '88.21', NULL),
	(7, 202606, 4, 'distribution', 26000, 10000, 26000, '81.1', NULL),
	(8, 202606, 0, 'energy_day', 99475, 29990, 298326, '80', NULL),
	(8, 202606, 1, 'energy_night', 37944, 19990, 75850, '80', NULL),
	(10, 202606, 0, 'energy_day', 150926, 46480, 701504, '80', NULL),
	(10, 202606, 1, 'energy_day', 12074, 48480, 58535, '80', NULL),
	(10, 202606, 2, 'energy_night', 49074, 36480, 179022, '80', NULL),
	(10, 202606, 3, 'energy_night', 3926, 38480, 15107, '80', NULL),
	(11, 202606, 0, 'energy_day', 73000, 46480, 339304, '80', NULL),
	(11, 202606, 1, 'energy_night', 38000, 36480, 138624, '80', NULL),
	(12, 202606, 0, 'energy_day', 123000, 46480, 571704, '80', NULL),
	(12, 202606, 1, 'energy_night', 58000, 36480, 211584, '80', NULL),
	(13, 202606, 0, 'energy_day', 134810, 46480, 626597, '80', NULL),
	(13, 202606, 1, 'energy_day', 78190, 48480, 379065, '80', NULL),
	(13, 202606, 2, 'energy_night', 65190, 36480, 237813, '80', NULL),
	(13, 202606, 3, 'energy_night', 37810, 38480, 145493, '80', NULL),
	(14, 202606, 0, 'energy_day', 83000, 46480, 385784, '80', NULL),
	(14, 202606, 1, 'energy_night', 43000, 36480, 156864, '80', NULL);


INSERT INTO public.bills VALUES
	(1, 1, 202601, '2026-02-04', '2026-02-11', 'Անի Օրինակյան', 'Sample street', 974168, 0, 162361, 150050, 1124218, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 143000, 73000, 0, 0, 143000, 73000, 0, 0, 0, 974168, 0, 1144000, 1074000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",2,null],[[1144000,1074000],"2026-02-01","distributor",15,null]]],[],[]]'),
	(2, 2, 202601, '2026-02-04', '2026-02-11', 'Sample 1000002', 'Sample street', 1129608, 0, 188268, 0, 1129608, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 183000, 63000, 0, 0, 183000, 63000, 0, 0, 0, 1129608, 0, 1184000, 1064000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",3,null],[[1184000,1064000],"2026-02-01","distributor",16,null]]],[],[]]'),
	(3, 3, 202601, '2026-02-04', '2026-02-11', 'Sample 1000003', 'Sample street', 4679500, 0, 779917, 0, 4679500, NULL, NULL, 'lv', 1, 20000, 15000, false, NULL, 'read', 875000, 0, 0, 0, 875000, 0, 0, 0, 0, 4679500, 0, 1044000, NULL, NULL, NULL, '13e0d625ac0b2603', '[[["",6,[0],[[1001000],"2026-01-01","distributor",4,null],[[1044000],"2026-02-01","distributor",17,null]]],[],[]]'),
	(4, 4, 202601, '2026-02-04', '2026-02-11', 'Sample 1000004', 'Sample street', 0, 0, 0, 0, 0, NULL, NULL, 'residential', 2, 1000, 0, false, 4, 'read', 103000, 53000, 323000, 0, 0, 0, 207000, 0, 0, 0, 0, 1104000, 1054000, 1324000, 1000000, 'a5dedb597479ef98', '[[["",6,[0,1,2,3],[[1001000,1001000,1001000,1000000],"2026-01-01","distributor",5,null],[[1104000,1054000,1324000,1000000],"2026-02-01","distributor",18,null]]],[{"name":"netting_carried","provision":"88.18","values":{"kwh":"40","day":"40","night":"0"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"day","exported":"323","imported":"103","flow":"220"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"night","exported":"0","imported":"53","flow":"-53"}},{"name":"netting_covered","provision":"88.18","values":{}},{"name":"netting_surplus","provision":"88.18","values":{"kwh":"207","day":"207","night":"0"}}],[]]'),
	(5, 5, 202601, '2026-02-04', '2026-02-11', 'Sample 1000005', 'Sample street', 557276, 0, 92879, 0, 557276, NULL, NULL, 'residential', 2, 1000, 0, false, 5, 'read', 123000, 83000, 263000, 0, 54753, 83000, 0, 0, 0, 557276, 0, 1124000, 1084000, 1264000, 1000000, 'a5dedb597479ef98', '[[["",6,[0,1,2,3],[[1001000,1001000,1001000,1000000],"2026-01-01","distributor",6,null],[[1124000,1084000,1264000,1000000],"2026-02-01","distributor",19,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"206","day":"123","night":"83"}},{"name":"netting_own_export","provision":"88.9","values":{"kwh":"263","day":"263","night":"0"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"137.753","day":"54.753","night":"83"}}],[]]'),
	(6, 6, 202601, '2026-02-04', '2026-02-11', 'Sample 1000006', 'Sample street', 905183, 0, 150864, 0, 905183, NULL, NULL, 'residential', 2, 1000, 0, false, 5, 'read', 313000, 23000, 0, 0, 139331, 23000, 0, 0, 0, 731514, 173669, 1314000, 1024000, NULL, NULL, '64643f6a56f026e8', '[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",7,null],[[1314000,1024000],"2026-02-01","distributor",20,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"336","day":"313","night":"23"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"162.331","day":"139.331","night":"23"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"173.669","day":"173.669","night":"0"}}],[173669,0]]'),
	(7, 7, 202601, '2026-02-04', '2026-02-11', 'Sample 1000007', 'Sample street', 1153597, 0, 192266, 0, 1153597, NULL, NULL, 'residential', 2, 1000, 0, false, 5, 'read', 38000, 273000, 0, 0, 16916, 273000, 0, 0, 0, 1132513, 21084, 1039000, 1274000, NULL, NULL, '64643f6a56f026e8', '[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",8,null],[[1039000,1274000],"2026-02-01","distributor",21,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"311","day":"38","night":"273"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"289.916","day":"16.916","night":"273"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"21.084","day":"21.084","night":"0"}}],[21084,0]]'),
	(8, 8, 202601, '2026-02-04', '2026-02-11', 'Sample 1000008', 'Sample street', 344874, 0, 57479, 0, 344874, NULL, NULL, 'vulnerable', 2, 1000, 0, false, NULL, 'read', 93000, 33000, 0, 0, 93000, 33000, 0, 0, 0, 344874, 0, 1094000, 1034000, NULL, NULL, 'c16002bef4e5fa76', '[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",9,null],[[1094000,1034000],"2026-02-01","distributor",22,null]]],[],[]]'),
	(9, 10, 202601, '2026-02-04', '2026-02-11', 'Sample 1000010', 'Sample street', 868008, 0, 144668, 0, 868008, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 153000, 43000, 0, 0, 153000, 43000, 0, 0, 0, 868008, 0, 1154000, 1044000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",10,null],[[1154000,1044000],"2026-02-01","distributor",23,null]]],[],[]]'),
	(10, 11, 202601, '2026-02-04', '2026-02-11', 'Sample 1000011', 'Sample street', 394968, 0, 65828, 0, 394968, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 63000, 28000, 0, 0, 63000, 28000, 0, 0, 0, 394968, 0, 1064000, 1029000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",11,null],[[1064000,1029000],"2026-02-01","distributor",24,null]]],[],[]]'),
	(11, 12, 202601, '2026-02-04', '2026-02-11', 'Sample 1000012', 'Sample street', 700328, 0, 116721, 0, 700328, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 113000, 48000, 0, 0, 113000, 48000, 0, 0, 0, 700328, 0, 1114000, 1049000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",12,null],[[1114000,1049000],"2026-02-01","distributor",25,null]]],[],[]]'),
	(12, 13, 202601, '2026-02-04', '2026-02-11', 'Sample 1000013', 'Sample street', 1342008, 0, 223668, 0, 1342008, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 203000, 93000, 0, 0, 203000, 93000, 0, 0, 0, 1342008, 0, 1204000, 1094000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",13,null],[[1204000,1094000],"2026-02-01","distributor",26,null]]],[],[]]'),
	(13, 14, 202601, '2026-02-04', '2026-02-11', 'Sample 1000014', 'Sample street', 459688, 0, 76615, 0, 459688, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 73000, 33000, 0, 0, 73000, 33000, 0, 0, 0, 459688, 0, 1074000, 1034000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",14,null],[[1074000,1034000],"2026-02-01","distributor",27,null]]],[],[]]'),
	(14, 1, 202602, '2026-03-04', '2026-03-11', 'Անի Օրինակյան', 'Sample street', 991560, 0, 165260, 1124218, 991560, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 145000, 75000, 0, 0, 145000, 75000, 0, 0, 0, 991560, 0, 1289000, 1149000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1144000,1074000],"2026-02-01","distributor",15,null],[[1289000,1149000],"2026-03-01","distributor",28,null]]],[],[]]'),
	(15, 2, 202602, '2026-03-04', '2026-03-11', 'Sample 1000002', 'Sample street', 1147000, 0, 191167, 1129608, 1147000, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 185000, 65000, 0, 0, 185000, 65000, 0, 0, 0, 1147000, 0, 1369000, 1129000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1184000,1064000],"2026-02-01","distributor",16,null],[[1369000,1129000],"2026-03-01","distributor",29,null]]],[],[]]'),
	(16, 3, 202602, '2026-03-04', '2026-03-11', 'Sample 1000003', 'Sample street', 4949574, 56154, 815570, 4679500, 9629074, NULL, NULL, 'lv', 1, 20000, 15000, false, NULL, 'read', 915000, 0, 0, 0, 915000, 0, 0, 0, 0, 4893420, 0, 1089000, NULL, NULL, NULL, '13e0d625ac0b2603', '[[["",6,[0],[[1044000],"2026-02-01","distributor",17,null],[[1089000],"2026-03-01","distributor",30,null]]],[],[]]'),
	(17, 4, 202602, '2026-03-04', '2026-03-11', 'Sample 1000004', 'Sample street', 0, 0, 0, 0, 0, NULL, NULL, 'residential', 2, 1000, 0, false, 4, 'read', 105000, 55000, 325000, 0, 0, 0, 372000, 0, 0, 0, 0, 1209000, 1109000, 1649000, 1000000, 'a5dedb597479ef98', '[[["",6,[0,1,2,3],[[1104000,1054000,1324000,1000000],"2026-02-01","distributor",18,null],[[1209000,1109000,1649000,1000000],"2026-03-01","distributor",31,null]]],[{"name":"netting_carried","provision":"88.18","values":{"kwh":"207","day":"207","night":"0"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"day","exported":"325","imported":"105","flow":"220"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"night","exported":"0","imported":"55","flow":"-55"}},{"name":"netting_covered","provision":"88.18","values":{}},{"name":"netting_surplus","provision":"88.18","values":{"kwh":"372","day":"372","night":"0"}}],[]]'),
	(18, 5, 202602, '2026-03-04', '2026-03-11', 'Sample 1000005', 'Sample street', 570317, 0, 95053, 557276, 570317, NULL, NULL, 'residential', 2, 1000, 0, false, 5, 'read', 125000, 85000, 265000, 0, 55989, 85000, 0, 0, 0, 570317, 0, 1249000, 1169000, 1529000, 1000000, 'a5dedb597479ef98', '[[["",6,[0,1,2,3],[[1124000,1084000,1264000,1000000],"2026-02-01","distributor",19,null],[[1249000,1169000,1529000,1000000],"2026-03-01","distributor",32,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"210","day":"125","night":"85"}},{"name":"netting_own_export","provision":"88.9","values":{"kwh":"265","day":"265","night":"0"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"140.989","day":"55.989","night":"85"}}],[]]'),
	(19, 6, 202602, '2026-03-04', '2026-03-11', 'Sample 1000006', 'Sample street', 920911, 0, 153485, 905183, 920911, NULL, NULL, 'residential', 2, 1000, 0, false, 5, 'read', 315000, 25000, 0, 0, 141094, 25000, 0, 0, 0, 747005, 173906, 1629000, 1049000, NULL, NULL, '64643f6a56f026e8', '[[["",6,[0,1],[[1314000,1024000],"2026-02-01","distributor",20,null],[[1629000,1049000],"2026-03-01","distributor",33,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"340","day":"315","night":"25"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"166.094","day":"141.094","night":"25"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"173.906","day":"173.906","night":"0"}}],[173906,0]]'),
	(20, 7, 202602, '2026-03-04', '2026-03-11', 'Sample 1000007', 'Sample street', 1167145, 0, 194524, 1153597, 1167145, NULL, NULL, 'residential', 2, 1000, 0, false, 5, 'read', 40000, 275000, 0, 0, 17917, 275000, 0, 0, 0, 1145062, 22083, 1079000, 1549000, NULL, NULL, '64643f6a56f026e8', '[[["",6,[0,1],[[1039000,1274000],"2026-02-01","distributor",21,null],[[1079000,1549000],"2026-03-01","distributor",34,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"315","day":"40","night":"275"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"292.917","day":"17.917","night":"275"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"22.083","day":"22.083","night":"0"}}],[22083,0]]'),
	(21, 8, 202602, '2026-03-04', '2026-03-11', 'Sample 1000008', 'Sample street', 354870, 0, 59145, 344874, 354870, NULL, NULL, 'vulnerable', 2, 1000, 0, false, NULL, 'read', 95000, 35000, 0, 0, 95000, 35000, 0, 0, 0, 354870, 0, 1189000, 1069000, NULL, NULL, 'c16002bef4e5fa76', '[[["",6,[0,1],[[1094000,1034000],"2026-02-01","distributor",22,null],[[1189000,1069000],"2026-03-01","distributor",35,null]]],[],[]]'),
	(22, 10, 202602, '2026-03-04', '2026-03-11', 'Sample 1000010', 'Sample street', 884600, 0, 147433, 868008, 884600, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 155000, 45000, 0, 0, 155000, 45000, 0, 0, 0, 884600, 0, 1309000, 1089000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1154000,1044000],"2026-02-01","distributor",23,null],[[1309000,1089000],"2026-03-01","distributor",36,null]]],[],[]]'),
	(23, 12, 202602, '2026-03-04', '2026-03-11', 'Sample 1000012', 'Sample street', 716920, 0, 119487, 700328, 716920, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 115000, 50000, 0, 0, 115000, 50000, 0, 0, 0, 716920, 0, 1229000, 1099000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1114000,1049000],"2026-02-01","distributor",25,null],[[1229000,1099000],"2026-03-01","distributor",37,null]]],[],[]]'),
	(24, 13, 202602, '2026-03-04', '2026-03-11', 'Sample 1000013', 'Sample street', 1359400, 0, 226567, 1342008, 1359400, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 205000, 95000, 0, 0, 205000, 95000, 0, 0, 0, 1359400, 0, 1409000, 1189000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1204000,1094000],"2026-02-01","distributor",26,null],[[1409000,1189000],"2026-03-01","distributor",38,null]]],[],[]]'),
	(25, 14, 202602, '2026-03-04', '2026-03-11', 'Sample 1000014', 'Sample street', 476280, 0, 79380, 459688, 476280, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 75000, 35000, 0, 0, 75000, 35000, 0, 0, 0, 476280, 0, 1149000, 1069000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1074000,1034000],"2026-02-01","distributor",27,null],[[1149000,1069000],"2026-03-01","distributor",39,null]]],[],[]]'),
	(26, 1, 202603, '2026-04-04', '2026-04-13', 'Անի Օրինակյան', 'Sample street', 1008952, 0, 168159, 991560, 1008952, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 147000, 77000, 0, 0, 147000, 77000, 0, 0, 0, 1008952, 0, 1436000, 1226000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1289000,1149000],"2026-03-01","distributor",28,null],[[1436000,1226000],"2026-04-01","distributor",41,null]]],[],[]]'),
	(27, 2, 202603, '2026-04-04', '2026-04-13', 'Sample 1000002', 'Sample street', 878192, 0, 249817, 1147000, 878192, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 256000, 67000, 0, 0, 256000, 67000, 0, 0, 0, 1498904, 0, 1556000, 1196000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1300000,1129000],"2026-03-01","staff",40,null],[[1556000,1196000],"2026-04-01","distributor",52,null]]],[],[]]'),
	(28, 3, 202603, '2026-04-04', '2026-04-13', 'Sample 1000003', 'Sample street', 6359326, 1288066, 851223, 9629074, 15988400, NULL, NULL, 'lv', 1, 20000, 15000, false, NULL, 'read', 955000, 0, 0, 0, 955000, 0, 0, 0, 0, 5107340, 0, 1136000, NULL, NULL, NULL, '13e0d625ac0b2603', '[[["",6,[0],[[1089000],"2026-03-01","distributor",30,null],[[1136000],"2026-04-01","distributor",42,null]]],[],[]]'),
	(29, 4, 202603, '2026-04-04', '2026-04-13', 'Sample 1000004', 'Sample street', 0, 0, 0, 0, 0, NULL, NULL, 'residential', 2, 1000, 0, false, 4, 'read', 107000, 57000, 327000, 0, 0, 0, 535000, 0, 0, 0, 0, 1316000, 1166000, 1976000, 1000000, 'a5dedb597479ef98', '[[["",6,[0,1,2,3],[[1209000,1109000,1649000,1000000],"2026-03-01","distributor",31,null],[[1316000,1166000,1976000,1000000],"2026-04-01","distributor",43,null]]],[{"name":"netting_carried","provision":"88.18","values":{"kwh":"372","day":"372","night":"0"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"day","exported":"327","imported":"107","flow":"220"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"night","exported":"0","imported":"57","flow":"-57"}},{"name":"netting_covered","provision":"88.18","values":{}},{"name":"netting_surplus","provision":"88.18","values":{"kwh":"535","day":"535","night":"0"}}],[]]'),
	(30, 5, 202603, '2026-04-04', '2026-04-13', 'Sample 1000005', 'Sample street', 583372, 0, 97229, 570317, 583372, NULL, NULL, 'residential', 2, 1000, 0, false, 5, 'read', 127000, 87000, 267000, 0, 57228, 87000, 0, 0, 0, 583372, 0, 1376000, 1256000, 1796000, 1000000, 'a5dedb597479ef98', '[[["",6,[0,1,2,3],[[1249000,1169000,1529000,1000000],"2026-03-01","distributor",32,null],[[1376000,1256000,1796000,1000000],"2026-04-01","distributor",44,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"214","day":"127","night":"87"}},{"name":"netting_own_export","provision":"88.9","values":{"kwh":"267","day":"267","night":"0"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"144.228","day":"57.228","night":"87"}}],[]]'),
	(31, 6, 202603, '2026-04-04', '2026-04-13', 'Sample 1000006', 'Sample street', 936598, 0, 156100, 920911, 936598, NULL, NULL, 'residential', 2, 1000, 0, false, 5, 'read', 317000, 27000, 0, 0, 142846, 27000, 0, 0, 0, 762444, 174154, 1946000, 1076000, NULL, NULL, '64643f6a56f026e8', '[[["",6,[0,1],[[1629000,1049000],"2026-03-01","distributor",33,null],[[1946000,1076000],"2026-04-01","distributor",45,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"344","day":"317","night":"27"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"169.846","day":"142.846","night":"27"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"174.154","day":"174.154","night":"0"}}],[174154,0]]'),
	(32, 7, 202603, '2026-04-04', '2026-04-13', 'Sample 1000007', 'Sample street', 1180723, 0, 196787, 1167145, 1180723, NULL, NULL, 'residential', 2, 1000, 0, false, 5, 'read', 42000, 277000, 0, 0, 18926, 277000, 0, 0, 0, 1157649, 23074, 1121000, 1826000, NULL, NULL, '64643f6a56f026e8', '[[["",6,[0,1],[[1079000,1549000],"2026-03-01","distributor",34,null],[[1121000,1826000],"2026-04-01","distributor",46,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"319","day":"42","night":"277"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"295.926","day":"18.926","night":"277"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"23.074","day":"23.074","night":"0"}}],[23074,0]]'),
	(33, 8, 202603, '2026-04-04', '2026-04-13', 'Sample 1000008', 'Sample street', 364866, 0, 60811, 354870, 364866, NULL, NULL, 'vulnerable', 2, 1000, 0, false, NULL, 'read', 97000, 37000, 0, 0, 97000, 37000, 0, 0, 0, 364866, 0, 1286000, 1106000, NULL, NULL, 'c16002bef4e5fa76', '[[["",6,[0,1],[[1189000,1069000],"2026-03-01","distributor",35,null],[[1286000,1106000],"2026-04-01","distributor",47,null]]],[],[]]'),
	(34, 10, 202603, '2026-04-04', '2026-04-13', 'Sample 1000010', 'Sample street', 941992, 0, 156999, 884600, 941992, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 157000, 47000, 0, 0, 157000, 47000, 0, 0, 0, 941992, 0, 1466000, 1136000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1309000,1089000],"2026-03-01","distributor",36,null],[[1466000,1136000],"2026-04-01","distributor",48,null]]],[],[]]'),
	(35, 11, 202602, '2026-04-04', '2026-04-13', 'Sample 1000011', 'Sample street', 201132, 0, 66436, 394968, 201132, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'interpolated', 63000, 29000, 0, 0, 63000, 29000, 0, 0, 0, 398616, 0, 1127000, 1058000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1064000,1029000],"2026-02-01","distributor",24,null],[[1127000,1058000],"2026-03-01","interpolated",null,[[[1064000,1029000],"2026-02-01","distributor",24,null],[[1196000,1091000],"2026-04-01","distributor",53,null]]]]],[],[]]'),
	(36, 11, 202603, '2026-04-04', '2026-04-13', 'Sample 1000011', 'Sample street', 441096, 0, 73516, 201132, 642228, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'interpolated', 69000, 33000, 0, 0, 69000, 33000, 0, 0, 0, 441096, 0, 1196000, 1091000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1127000,1058000],"2026-03-01","interpolated",null,[[[1064000,1029000],"2026-02-01","distributor",24,null],[[1196000,1091000],"2026-04-01","distributor",53,null]]],[[1196000,1091000],"2026-04-01","distributor",53,null]]],[],[]]'),
	(37, 12, 202603, '2026-04-04', '2026-04-13', 'Sample 1000012', 'Sample street', 733512, 0, 122252, 716920, 733512, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 117000, 52000, 0, 0, 117000, 52000, 0, 0, 0, 733512, 0, 1346000, 1151000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1229000,1099000],"2026-03-01","distributor",37,null],[[1346000,1151000],"2026-04-01","distributor",49,null]]],[],[]]'),
	(38, 13, 202603, '2026-04-04', '2026-04-13', 'Sample 1000013', 'Sample street', 1376792, 0, 229465, 1359400, 1376792, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 207000, 97000, 0, 0, 207000, 97000, 0, 0, 0, 1376792, 0, 1616000, 1286000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1409000,1189000],"2026-03-01","distributor",38,null],[[1616000,1286000],"2026-04-01","distributor",50,null]]],[],[]]'),
	(39, 14, 202603, '2026-04-04', '2026-04-13', 'Sample 1000014', 'Sample street', 492872, 0, 82145, 476280, 492872, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 77000, 37000, 0, 0, 77000, 37000, 0, 0, 0, 492872, 0, 1226000, 1106000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1149000,1069000],"2026-03-01","distributor",39,null],[[1226000,1106000],"2026-04-01","distributor",51,null]]],[],[]]'),
	(40, 1, 202604, '2026-05-04', '2026-05-11', 'Անի Օրինակյան', 'Sample street', 1026344, 0, 171057, 1008952, 1026344, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 149000, 79000, 0, 0, 149000, 79000, 0, 0, 0, 1026344, 0, 1585000, 1305000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1436000,1226000],"2026-04-01","distributor",41,null],[[1585000,1305000],"2026-05-01","distributor",55,null]]],[],[]]'),
	(41, 2, 202604, '2026-05-04', '2026-05-11', 'Sample 1000002', 'Sample street', 1181784, 0, 196964, 878192, 1181784, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 189000, 69000, 0, 0, 189000, 69000, 0, 0, 0, 1181784, 0, 1745000, 1265000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1556000,1196000],"2026-04-01","distributor",52,null],[[1745000,1265000],"2026-05-01","distributor",56,null]]],[],[]]'),
	(42, 3, 202604, '2026-05-04', '2026-05-11', 'Sample 1000003', 'Sample street', 5929446, 358186, 886877, 15988400, 21917846, NULL, NULL, 'lv', 1, 20000, 15000, false, NULL, 'read', 995000, 0, 0, 0, 995000, 0, 0, 0, 0, 5321260, 0, 1185000, NULL, NULL, NULL, '13e0d625ac0b2603', '[[["",6,[0],[[1136000],"2026-04-01","distributor",42,null],[[1185000],"2026-05-01","distributor",57,null]]],[],[]]'),
	(43, 4, 202604, '2026-05-04', '2026-05-11', 'Sample 1000004', 'Sample street', 0, 0, 0, 0, 0, NULL, NULL, 'residential', 2, 1000, 0, false, 4, 'read', 109000, 59000, 329000, 0, 0, 0, 0, 0, 696000, 0, 0, 1425000, 1225000, 2305000, 1000000, 'a5dedb597479ef98', '[[["",6,[0,1,2,3],[[1316000,1166000,1976000,1000000],"2026-04-01","distributor",43,null],[[1425000,1225000,2305000,1000000],"2026-05-01","distributor",58,null]]],[{"name":"netting_carried","provision":"88.18","values":{"kwh":"535","day":"535","night":"0"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"day","exported":"329","imported":"109","flow":"220"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"night","exported":"0","imported":"59","flow":"-59"}},{"name":"netting_covered","provision":"88.18","values":{}},{"name":"netting_settled","provision":"88.24","values":{"kwh":"696","day":"696","night":"0"}}],[]]'),
	(44, 5, 202604, '2026-05-04', '2026-05-11', 'Sample 1000005', 'Sample street', 590821, 0, 103985, 583372, 590821, NULL, NULL, 'residential', 2, 1000, 0, false, 5, 'read', 129000, 89000, 269000, 0, 64380, 89000, 0, 0, 0, 623910, 0, 1505000, 1345000, 2065000, 1000000, 'a5dedb597479ef98', '[[["",6,[0,1,2,3],[[1376000,1256000,1796000,1000000],"2026-04-01","distributor",44,null],[[1505000,1345000,2065000,1000000],"2026-05-01","distributor",59,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"218","day":"129","night":"89"}},{"name":"netting_own_export","provision":"88.9","values":{"kwh":"269","day":"269","night":"0"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"153.38","day":"64.38","night":"89"}}],[]]'),
	(45, 6, 202604, '2026-05-04', '2026-05-11', 'Sample 1000006', 'Sample street', 750025, 0, 195771, 936598, 750025, NULL, NULL, 'residential', 2, 1000, 0, false, 5, 'read', 364000, 29000, 0, 0, 181661, 29000, 0, 0, 0, 992285, 182339, 2265000, 1105000, NULL, NULL, '64643f6a56f026e8', '[[["",6,[0,1],[[1901000,1076000],"2026-04-01","staff",54,null],[[2265000,1105000],"2026-05-01","distributor",67,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"393","day":"364","night":"29"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"210.661","day":"181.661","night":"29"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"182.339","day":"182.339","night":"0"}}],[182339,0]]'),
	(46, 7, 202604, '2026-05-04', '2026-05-11', 'Sample 1000007', 'Sample street', 1193028, 0, 200348, 1180723, 1193028, NULL, NULL, 'residential', 2, 1000, 0, false, 5, 'read', 44000, 279000, 0, 0, 21959, 279000, 0, 0, 0, 1180049, 22041, 1165000, 2105000, NULL, NULL, '64643f6a56f026e8', '[[["",6,[0,1],[[1121000,1826000],"2026-04-01","distributor",46,null],[[1165000,2105000],"2026-05-01","distributor",60,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"323","day":"44","night":"279"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"300.959","day":"21.959","night":"279"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"22.041","day":"22.041","night":"0"}}],[22041,0]]'),
	(47, 8, 202604, '2026-05-04', '2026-05-11', 'Sample 1000008', 'Sample street', 374862, 0, 62477, 364866, 374862, NULL, NULL, 'vulnerable', 2, 1000, 0, false, NULL, 'read', 99000, 39000, 0, 0, 99000, 39000, 0, 0, 0, 374862, 0, 1385000, 1145000, NULL, NULL, 'c16002bef4e5fa76', '[[["",6,[0,1],[[1286000,1106000],"2026-04-01","distributor",47,null],[[1385000,1145000],"2026-05-01","distributor",61,null]]],[],[]]'),
	(48, 10, 202604, '2026-05-04', '2026-05-11', 'Sample 1000010', 'Sample street', 959384, 0, 159897, 941992, 959384, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 159000, 49000, 0, 0, 159000, 49000, 0, 0, 0, 959384, 0, 1625000, 1185000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1466000,1136000],"2026-04-01","distributor",48,null],[[1625000,1185000],"2026-05-01","distributor",62,null]]],[],[]]'),
	(49, 11, 202604, '2026-05-04', '2026-05-11', 'Sample 1000011', 'Sample street', 444744, 0, 74124, 642228, 444744, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 69000, 34000, 0, 0, 69000, 34000, 0, 0, 0, 444744, 0, 1265000, 1125000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1196000,1091000],"2026-04-01","distributor",53,null],[[1265000,1125000],"2026-05-01","distributor",63,null]]],[],[]]'),
	(50, 12, 202604, '2026-05-04', '2026-05-11', 'Sample 1000012', 'Sample street', 750104, 0, 125017, 733512, 750104, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 119000, 54000, 0, 0, 119000, 54000, 0, 0, 0, 750104, 0, 1465000, 1205000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1346000,1151000],"2026-04-01","distributor",49,null],[[1465000,1205000],"2026-05-01","distributor",64,null]]],[],[]]'),
	(51, 13, 202604, '2026-05-04', '2026-05-11', 'Sample 1000013', 'Sample street', 1054072, 0, 232364, 1376792, 1054072, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 209000, 99000, 0, 0, 209000, 99000, 0, 0, 0, 1394184, 0, 1825000, 1385000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1616000,1286000],"2026-04-01","distributor",50,null],[[1825000,1385000],"2026-05-01","distributor",65,null]]],[],[]]'),
	(52, 14, 202604, '2026-05-04', '2026-05-11', 'Sample 1000014', 'Sample street', 509464, 0, 84911, 492872, 509464, NULL, NULL, 'residential', 2, 1000, 0, false, NULL, 'read', 79000, 39000, 0, 0, 79000, 39000, 0, 0, 0, 509464, 0, 1305000, 1145000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1226000,1106000],"2026-04-01","distributor",51,null],[[1305000,1145000],"2026-05-01","distributor",66,null]]],[],[]]'),
	(53, 1, 202605, '2026-06-04', '2026-06-11', 'Անի Օրինակյան', 'Sample street', 1003735, 0, 167289, 1026344, 1003735, NULL, NULL, 'residential', 2, 1000, 0, true, NULL, 'read', 151000, 81000, 0, 0, 151000, 81000, 0, 0, 0, 1003735, 0, 1736000, 1386000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1585000,1305000],"2026-05-01","distributor",55,null],[[1736000,1386000],"2026-06-01","distributor",69,null]]],[],[]]'),
	(54, 2, 202605, '2026-06-04', '2026-06-11', 'Sample 1000002', 'Sample street', 1159175, 0, 193196, 1181784, 1159175, NULL, NULL, 'residential', 2, 1000, 0, true, NULL, 'read', 191000, 71000, 0, 0, 191000, 71000, 0, 0, 0, 1159175, 0, 1936000, 1336000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1745000,1265000],"2026-05-01","distributor",56,null],[[1936000,1336000],"2026-06-01","distributor",70,null]]],[],[]]'),
	(55, 3, 202605, '2026-06-04', '2026-06-11', 'Sample 1000003', 'Sample street', 6054000, 518820, 922530, 21917846, 27971846, NULL, NULL, 'lv', 1, 20000, 15000, true, NULL, 'read', 1035000, 0, 0, 0, 1035000, 0, 0, 0, 0, 5535180, 0, 1236000, NULL, NULL, NULL, '13e0d625ac0b2603', '[[["",6,[0],[[1185000],"2026-05-01","distributor",57,null],[[1236000],"2026-06-01","distributor",71,null]]],[],[]]'),
	(56, 4, 202605, '2026-06-04', '2026-06-11', 'Sample 1000004', 'Sample street', 0, 0, 0, 0, 0, NULL, NULL, 'residential', 2, 1000, 0, true, 4, 'read', 111000, 61000, 301000, 0, 0, 0, 129000, 0, 0, 0, 0, 1536000, 1286000, 2636000, 1000000, 'a5dedb597479ef98', '[[["",6,[0,1,2,3],[[1425000,1225000,2335000,1000000],"2026-05-01","staff",68,null],[[1536000,1286000,2636000,1000000],"2026-06-01","distributor",72,null]]],[{"name":"netting_flow","provision":"88.17","values":{"zone":"day","exported":"301","imported":"111","flow":"190"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"night","exported":"0","imported":"61","flow":"-61"}},{"name":"netting_covered","provision":"88.18","values":{}},{"name":"netting_surplus","provision":"88.18","values":{"kwh":"129","day":"129","night":"0"}}],[]]'),
	(57, 5, 202605, '2026-06-04', '2026-06-11', 'Sample 1000005', 'Sample street', 609514, 0, 101586, 590821, 609514, NULL, NULL, 'residential', 2, 1000, 0, true, 5, 'read', 131000, 91000, 271000, 0, 59713, 91000, 0, 0, 0, 609514, 0, 1636000, 1436000, 2336000, 1000000, 'a5dedb597479ef98', '[[["",6,[0,1,2,3],[[1505000,1345000,2065000,1000000],"2026-05-01","distributor",59,null],[[1636000,1436000,2336000,1000000],"2026-06-01","distributor",73,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"222","day":"131","night":"91"}},{"name":"netting_own_export","provision":"88.9","values":{"kwh":"271","day":"271","night":"0"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"150.713","day":"59.713","night":"91"}}],[]]'),
	(58, 6, 202605, '2026-06-04', '2026-06-11', 'Sample 1000006', 'Sample street', 967860, 0, 161310, 750025, 967860, NULL, NULL, 'residential', 2, 1000, 0, true, 5, 'read', 321000, 31000, 0, 0, 146319, 31000, 0, 0, 0, 793179, 174681, 2586000, 1136000, NULL, NULL, '64643f6a56f026e8', '[[["",6,[0,1],[[2265000,1105000],"2026-05-01","distributor",67,null],[[2586000,1136000],"2026-06-01","distributor",74,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"352","day":"321","night":"31"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"177.319","day":"146.319","night":"31"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"174.681","day":"174.681","night":"0"}}],[174681,0]]'),
	(59, 7, 202605, '2026-06-04', '2026-06-11', 'Sample 1000007', 'Sample street', 1167972, 0, 194662, 1193028, 1167972, NULL, NULL, 'residential', 2, 1000, 0, true, 5, 'read', 46000, 281000, 0, 0, 20968, 281000, 0, 0, 0, 1142940, 25032, 1211000, 2386000, NULL, NULL, '64643f6a56f026e8', '[[["",6,[0,1],[[1165000,2105000],"2026-05-01","distributor",60,null],[[1211000,2386000],"2026-06-01","distributor",75,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"327","day":"46","night":"281"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"301.968","day":"20.968","night":"281"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"25.032","day":"25.032","night":"0"}}],[25032,0]]'),
	(60, 8, 202605, '2026-06-04', '2026-06-11', 'Sample 1000008', 'Sample street', 384858, 0, 64143, 374862, 384858, NULL, NULL, 'vulnerable', 2, 1000, 0, true, NULL, 'read', 101000, 41000, 0, 0, 101000, 41000, 0, 0, 0, 384858, 0, 1486000, 1186000, NULL, NULL, 'c16002bef4e5fa76', '[[["",6,[0,1],[[1385000,1145000],"2026-05-01","distributor",61,null],[[1486000,1186000],"2026-06-01","distributor",76,null]]],[],[]]'),
	(61, 10, 202605, '2026-06-04', '2026-06-11', 'Sample 1000010', 'Sample street', 936776, 0, 156129, 959384, 936776, NULL, NULL, 'residential', 2, 1000, 0, true, NULL, 'read', 161000, 51000, 0, 0, 161000, 51000, 0, 0, 0, 936776, 0, 1786000, 1236000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1625000,1185000],"2026-05-01","distributor",62,null],[[1786000,1236000],"2026-06-01","distributor",77,null]]],[],[]]'),
	(62, 11, 202605, '2026-06-04', '2026-06-11', 'Sample 1000011', 'Sample street', 461336, 0, 76889, 444744, 461336, NULL, NULL, 'residential', 2, 1000, 0, true, NULL, 'read', 71000, 36000, 0, 0, 71000, 36000, 0, 0, 0, 461336, 0, 1336000, 1161000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1265000,1125000],"2026-05-01","distributor",63,null],[[1336000,1161000],"2026-06-01","distributor",78,null]]],[],[]]'),
	(63, 12, 202605, '2026-06-04', '2026-06-11', 'Sample 1000012', 'Sample street', 766696, 0, 127783, 750104, 766696, NULL, NULL, 'residential', 2, 1000, 0, true, NULL, 'read', 121000, 56000, 0, 0, 121000, 56000, 0, 0, 0, 766696, 0, 1586000, 1261000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1465000,1205000],"2026-05-01","distributor",64,null],[[1586000,1261000],"2026-06-01","distributor",79,null]]],[],[]]'),
	(64, 13, 202605, '2026-06-04', '2026-06-11', 'Sample 1000013', 'Sample street', 1371577, 0, 228596, 1054072, 1371577, NULL, NULL, 'residential', 2, 1000, 0, true, NULL, 'read', 211000, 101000, 0, 0, 211000, 101000, 0, 0, 0, 1371577, 0, 2036000, 1486000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1825000,1385000],"2026-05-01","distributor",65,null],[[2036000,1486000],"2026-06-01","distributor",80,null]]],[],[]]'),
	(65, 14, 202605, '2026-06-04', '2026-06-11', 'Sample 1000014', 'Sample street', 526056, 0, 87676, 509464, 526056, NULL, NULL, 'residential', 2, 1000, 0, true, NULL, 'read', 81000, 41000, 0, 0, 81000, 41000, 0, 0, 0, 526056, 0, 1386000, 1186000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1305000,1145000],"2026-05-01","distributor",66,null],[[1386000,1186000],"2026-06-01","distributor",81,null]]],[],[]]'),
	(66, 1, 202606, '2026-07-04', '2026-07-13', 'Անի Օրինակյան', 'Sample street', 1021128, 0, 170188, 1003735, 1021128, NULL, NULL, 'residential', 2, 1000, 0, true, NULL, 'read', 153000, 83000, 0, 0, 153000, 83000, 0, 0, 0, 1021128, 0, 1889000, 1469000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1736000,1386000],"2026-06-01","distributor",69,null],[[1889000,1469000],"2026-07-01","distributor",82,null]]],[],[]]'),
	(67, 2, 202606, '2026-07-04', '2026-07-13', 'Sample 1000002', 'Sample street', 1176568, 0, 196095, 1159175, 1176568, NULL, NULL, 'residential', 2, 1000, 0, true, NULL, 'read', 193000, 73000, 0, 0, 193000, 73000, 0, 0, 0, 1176568, 0, 2129000, 1409000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1936000,1336000],"2026-06-01","distributor",70,null],[[2129000,1409000],"2026-07-01","distributor",83,null]]],[],[]]'),
	(68, 3, 202606, '2026-07-04', '2026-07-13', 'Sample 1000003', 'Sample street', 6263311, 514211, 958183, 27971846, 34235157, NULL, NULL, 'lv', 1, 20000, 15000, true, NULL, 'read', 1075000, 0, 0, 0, 1075000, 0, 0, 0, 0, 5749100, 0, 1289000, NULL, NULL, NULL, '13e0d625ac0b2603', '[[["",6,[0],[[1236000],"2026-06-01","distributor",71,null],[[1289000],"2026-07-01","distributor",84,null]]],[],[]]'),
	(69, 4, 202606, '2026-07-04', '2026-07-13', 'Sample 1000004', 'Sample street', 0, 0, 0, 0, 0, NULL, NULL, 'residential', 2, 1000, 0, true, 4, 'read', 113000, 63000, 333000, 0, 0, 0, 286000, 0, 0, 0, 0, 1649000, 1349000, 2969000, 1000000, 'a5dedb597479ef98', '[[["",6,[0,1,2,3],[[1536000,1286000,2636000,1000000],"2026-06-01","distributor",72,null],[[1649000,1349000,2969000,1000000],"2026-07-01","distributor",85,null]]],[{"name":"netting_carried","provision":"88.18","values":{"kwh":"129","day":"129","night":"0"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"day","exported":"333","imported":"113","flow":"220"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"night","exported":"0","imported":"63","flow":"-63"}},{"name":"netting_covered","provision":"88.18","values":{}},{"name":"netting_surplus","provision":"88.18","values":{"kwh":"286","day":"286","night":"0"}}],[]]'),
	(70, 5, 202606, '2026-07-04', '2026-07-13', 'Sample 1000005', 'Sample street', 622597, 0, 103766, 609514, 622597, NULL, NULL, 'residential', 2, 1000, 0, true, 5, 'read', 133000, 93000, 273000, 0, 60958, 93000, 0, 0, 0, 622597, 0, 1769000, 1529000, 2609000, 1000000, 'a5dedb597479ef98', '[[["",6,[0,1,2,3],[[1636000,1436000,2336000,1000000],"2026-06-01","distributor",73,null],[[1769000,1529000,2609000,1000000],"2026-07-01","distributor",86,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"226","day":"133","night":"93"}},{"name":"netting_own_export","provision":"88.9","values":{"kwh":"273","day":"273","night":"0"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"153.958","day":"60.958","night":"93"}}],[]]'),
	(71, 6, 202606, '2026-07-04', '2026-07-13', 'Sample 1000006', 'Sample street', 983441, 0, 163907, 967860, 983441, NULL, NULL, 'residential', 2, 1000, 0, true, 5, 'read', 323000, 33000, 0, 0, 148042, 33000, 0, 0, 0, 808483, 174958, 2909000, 1169000, NULL, NULL, '64643f6a56f026e8', '[[["",6,[0,1],[[2586000,1136000],"2026-06-01","distributor",74,null],[[2909000,1169000],"2026-07-01","distributor",87,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"356","day":"323","night":"33"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"181.042","day":"148.042","night":"33"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"174.958","day":"174.958","night":"0"}}],[174958,0]]'),
	(72, 7, 202606, '2026-07-04', '2026-07-13', 'Sample 1000007', 'Sample street', 1181640, 0, 196940, 1167972, 1181640, NULL, NULL, 'residential', 2, 1000, 0, true, 5, 'read', 48000, 283000, 0, 0, 22000, 283000, 0, 0, 0, 1155640, 26000, 1259000, 2669000, NULL, NULL, '64643f6a56f026e8', '[[["",6,[0,1],[[1211000,2386000],"2026-06-01","distributor",75,null],[[1259000,2669000],"2026-07-01","distributor",88,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"331","day":"48","night":"283"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"305","day":"22","night":"283"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"26","day":"26","night":"0"}}],[26000,0]]'),
	(73, 8, 202606, '2026-07-04', '2026-07-13', 'Sample 1000008', 'Sample street', 374176, 0, 62363, 384858, 374176, NULL, NULL, 'vulnerable', 2, 1000, 0, true, NULL, 'estimated', 99475, 37944, 0, 0, 99475, 37944, 0, 0, 0, 374176, 0, NULL, NULL, NULL, NULL, 'c16002bef4e5fa76', '[[],[{"name":"estimate_previous_month","provision":null,"values":{"kwh":"137.419","used":"142","days":30,"previous_days":31}},{"name":"metering.estimated","provision":null,"values":{"day":"99.475","night":"37.944"}}],[]]'),
	(74, 10, 202606, '2026-07-04', '2026-07-13', 'Sample 1000010', 'Sample street', 954168, 0, 159028, 936776, 954168, NULL, NULL, 'residential', 2, 1000, 0, true, NULL, 'read', 163000, 53000, 0, 0, 163000, 53000, 0, 0, 0, 954168, 0, 1949000, 1289000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1786000,1236000],"2026-06-01","distributor",77,null],[[1949000,1289000],"2026-07-01","distributor",89,null]]],[],[]]'),
	(75, 11, 202606, '2026-07-04', '2026-07-13', 'Sample 1000011', 'Sample street', 477928, 0, 79655, 461336, 477928, NULL, NULL, 'residential', 2, 1000, 0, true, NULL, 'read', 73000, 38000, 0, 0, 73000, 38000, 0, 0, 0, 477928, 0, 1409000, 1199000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1336000,1161000],"2026-06-01","distributor",78,null],[[1409000,1199000],"2026-07-01","distributor",90,null]]],[],[]]'),
	(76, 12, 202606, '2026-07-04', '2026-07-13', 'Sample 1000012', 'Sample street', 783288, 0, 130548, 766696, 783288, NULL, NULL, 'residential', 2, 1000, 0, true, NULL, 'read', 123000, 58000, 0, 0, 123000, 58000, 0, 0, 0, 783288, 0, 1709000, 1319000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1586000,1261000],"2026-06-01","distributor",79,null],[[1709000,1319000],"2026-07-01","distributor",91,null]]],[],[]]'),
	(77, 13, 202606, '2026-07-04', '2026-07-13', 'Sample 1000013', 'Sample street', 1388968, 0, 231495, 1371577, 1388968, NULL, NULL, 'residential', 2, 1000, 0, true, NULL, 'read', 213000, 103000, 0, 0, 213000, 103000, 0, 0, 0, 1388968, 0, 2249000, 1589000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[2036000,1486000],"2026-06-01","distributor",80,null],[[2249000,1589000],"2026-07-01","distributor",92,null]]],[],[]]'),
	(78, 14, 202606, '2026-07-04', '2026-07-13', 'Sample 1000014', 'Sample street', 542648, 0, 90441, 526056, 542648, NULL, NULL, 'residential', 2, 1000, 0, true, NULL, 'read', 83000, 43000, 0, 0, 83000, 43000, 0, 0, 0, 542648, 0, 1469000, 1229000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1386000,1186000],"2026-06-01","distributor",81,null],[[1469000,1229000],"2026-07-01","distributor",93,null]]],[],[]]');


INSERT INTO public.calendar_overrides VALUES
	('2026-03-09', false, 'Sample value', 'api:key-0018d9ed');


INSERT INTO public.case_events VALUES
	(1, 1, '2026-03-05 06:00:00.213437+00', 'filed', 'api:key-0018d9ed', false, 'Ցուցմունքը սխալ է։', '{"deadline":"2026-03-13"}'),
	(2, 1, '2026-03-05 06:00:00.280924+00', 'assigned', 'api:key-0018d9ed', true, '', '{"assignee":"Անի"}'),
	(3, 1, '2026-03-05 06:00:00.280924+00', 'taken_up', 'api:key-0018d9ed', false, '', '{}'),
	(4, 1, '2026-03-05 06:00:00.360074+00', 'note', 'api:key-0018d9ed', true, 'The photo is clear.', '{}'),
	(5, 1, '2026-03-05 06:00:00.37535+00', 'question', 'api:key-0018d9ed', false, 'When was it taken?', '{}'),
	(6, 1, '2026-03-05 06:00:00.391573+00', 'customer_answer', 'api:key-0018d9ed', false, 'Մարտի 1-ին։', '{}'),
	(7, 1, '2026-03-05 06:00:00.417843+00', 'extended', 'api:key-0018d9ed', false, 'An inspection', '{"deadline":"2026-03-20","days":10}'),
	(8, 1, '2026-03-05 06:00:00.436996+00', 'upheld', 'api:key-0018d9ed', false, 'Yes.', '{}'),
	(9, 1, '2026-03-05 06:00:00.436996+00', 'credited', 'api:key-0018d9ed', false, '', '{"amount":"3707.12"}'),
	(10, 1, '2026-03-05 06:00:00.436996+00', 'overbilling_penalty', 'api:key-0018d9ed', false, '', '{"amount":"2500.00"}'),
	(11, 2, '2026-03-05 06:00:00.534292+00', 'filed', 'api:key-0018d9ed', false, 'When does the night rate start?', '{"deadline":"2026-03-20"}'),
	(12, 2, '2026-03-05 06:00:00.573776+00', 'answered', 'api:key-0018d9ed', false, 'See the contract.', '{}'),
	(13, 3, '2026-03-05 06:00:00.597136+00', 'filed', 'api:key-0018d9ed', false, 'Too high', '{"deadline":"2026-03-13"}'),
	(14, 3, '2026-03-05 06:00:00.61947+00', 'supervisor_asked', 'api:key-0018d9ed', false, '', '{}'),
	(15, 3, '2026-03-05 06:00:00.680048+00', 'withdrawn', 'api:key-0018d9ed', false, '', '{}'),
	(16, 4, '2026-03-05 06:00:00.809859+00', 'filed', 'api:key-0018d9ed', false, 'The meter was not slow.', '{"deadline":"2026-03-17"}'),
	(17, 4, '2026-03-05 06:00:00.834236+00', 'escalated', 'api:key-0018d9ed', false, '', '{}'),
	(18, 4, '2026-03-05 06:00:00.834236+00', 'escalation_reason', 'api:key-0018d9ed', true, 'A large sum', '{}'),
	(19, 4, '2026-03-25 06:00:00.05265+00', 'lateness_credited', 'system:luys', false, '', '{"amount":"2500.00","deadline":"2026-03-17","rule":"103(3)"}'),
	(20, 4, '2026-04-05 06:00:00.122684+00', 'lateness_waived', 'api:key-0018d9ed', false, 'An earthquake', '{}'),
	(21, 4, '2026-04-05 06:00:00.144208+00', 'rejected', 'api:key-0018d9ed', false, 'The act stands.', '{}'),
	(22, 5, '2026-05-06 06:00:00.848844+00', 'filed', 'api:key-0018d9ed', false, 'Application for APP status: a plant of 5 kW.', '{"deadline":"2026-05-13"}'),
	(23, 5, '2026-05-06 06:00:00.906835+00', 'refused', 'api:key-0018d9ed', false, 'The network cannot take it.', '{}'),
	(24, 6, '2026-05-06 06:00:00.964582+00', 'filed', 'api:key-0018d9ed', false, 'Application for APP status: a plant of 5 kW.', '{"deadline":"2026-05-13"}'),
	(25, 6, '2026-05-06 06:00:00.998233+00', 'offered', 'api:key-0018d9ed', false, 'We offer the power-flow contract. Please sign by 11 May 2026; after 18 May 2026 the application lapses (§88.7).', '{}'),
	(26, 6, '2026-05-06 06:00:01.024612+00', 'offer_declined', 'api:key-0018d9ed', false, '', '{}'),
	(27, 7, '2026-07-06 06:00:01.328021+00', 'filed', 'api:key-0018d9ed', false, 'Application for APP status: a plant of 5 kW.', '{"deadline":"2026-07-13"}'),
	(28, 7, '2026-07-06 06:00:01.386337+00', 'offered', 'api:key-0018d9ed', false, 'We offer the power-flow contract. Please sign by 9 July 2026; after 16 July 2026 the application lapses (§88.7).', '{}'),
	(29, 7, '2026-07-06 06:00:01.455947+00', 'signed_on_paper', 'api:key-0018d9ed', false, '', '{"reference":"paper 2"}'),
	(30, 8, '2026-07-06 06:00:01.5184+00', 'filed', 'api:key-0018d9ed', false, 'Application for APP status: a plant of 5 kW.', '{"deadline":"2026-07-13"}'),
	(31, 8, '2026-07-06 06:00:01.557878+00', 'offered', 'api:key-0018d9ed', false, 'We offer the power-flow contract. Please sign by 9 July 2026; after 16 July 2026 the application lapses (§88.7).', '{}'),
	(32, 9, '2026-07-06 06:00:01.594003+00', 'filed', 'api:key-0018d9ed', false, 'Application for APP status: a plant of 5 kW.
Cards named: 1000011.', '{"deadline":"2026-07-13"}'),
	(33, 10, '2026-07-06 06:00:01.650087+00', 'filed', 'api:key-0018d9ed', false, 'Nobody read my meter.', '{"deadline":"2026-07-13"}');


INSERT INTO public.case_photos VALUES
	(1, 1);


INSERT INTO public.cases VALUES
	(1, 2, 'billing_error', 'upheld', 'Ցուցմունքը սխալ է։', 202602, 1300000, 1129000, NULL, NULL, NULL, '2026-03-05', '2026-03-20', true, false, 1, false, NULL, NULL, 'Yes.', '2026-03-05', '2026-03-05 06:00:00.213437+00', 'api:key-0018d9ed'),
	(2, 1, 'inquiry', 'answered', 'When does the night rate start?', NULL, NULL, NULL, NULL, NULL, NULL, '2026-03-05', '2026-03-20', false, false, NULL, false, NULL, NULL, 'See the contract.', '2026-03-05', '2026-03-05 06:00:00.534292+00', 'api:key-0018d9ed'),
	(3, 1, 'billing_error', 'withdrawn', 'Too high', 202601, NULL, NULL, NULL, NULL, NULL, '2026-03-05', '2026-03-13', false, false, NULL, true, NULL, NULL, NULL, '2026-03-05', '2026-03-05 06:00:00.597136+00', 'api:key-0018d9ed'),
	(4, 3, 'recalculation_objection', 'rejected', 'The meter was not slow.', NULL, NULL, NULL, NULL, NULL, NULL, '2026-03-05', '2026-03-17', false, false, NULL, true, 'overdue', 'waived', 'The act stands.', '2026-04-05', '2026-03-05 06:00:00.809859+00', 'api:key-0018d9ed'),
	(5, 14, 'app_application', 'refused', 'Application for APP status: a plant of 5 kW.', NULL, NULL, NULL, NULL, NULL, NULL, '2026-05-06', '2026-05-13', false, false, NULL, false, NULL, NULL, 'The network cannot take it.', '2026-05-06', '2026-05-06 06:00:00.848844+00', 'api:key-0018d9ed'),
	(6, 14, 'app_application', 'offered', 'Application for APP status: a plant of 5 kW.', NULL, NULL, NULL, NULL, NULL, NULL, '2026-05-06', '2026-05-13', false, false, NULL, false, NULL, NULL, 'We offer the power-flow contract. Please sign by 11 May 2026; after 18 May 2026 the application lapses (§88.7).', '2026-05-06', '2026-05-06 06:00:00.964582+00', 'api:key-0018d9ed'),
	(7, 12, 'app_application', 'offered', 'Application for APP status: a plant of 5 kW.', NULL, NULL, NULL, NULL, NULL, NULL, '2026-07-06', '2026-07-13', false, false, NULL, false, NULL, NULL, 'We offer the power-flow contract. Please sign by 9 July 2026; after 16 July 2026 the application lapses (§88.7).', '2026-07-06', '2026-07-06 06:00:01.328021+00', 'api:key-0018d9ed'),
	(8, 10, 'app_application', 'offered', 'Application for APP status: a plant of 5 kW.', NULL, NULL, NULL, NULL, NULL, NULL, '2026-07-06', '2026-07-13', false, false, NULL, false, NULL, NULL, 'We offer the power-flow contract. Please sign by 9 July 2026; after 16 July 2026 the application lapses (§88.7).', '2026-07-06', '2026-07-06 06:00:01.5184+00', 'api:key-0018d9ed'),
	(9, 14, 'app_application', 'open', 'Application for APP status: a plant of 5 kW.
Cards named: 1000011.', NULL, NULL, NULL, NULL, NULL, NULL, '2026-07-06', '2026-07-13', false, false, NULL, false, NULL, NULL, NULL, NULL, '2026-07-06 06:00:01.594003+00', 'api:key-0018d9ed'),
	(10, 8, 'billing_error', 'open', 'Nobody read my meter.', 202606, NULL, NULL, NULL, NULL, NULL, '2026-07-06', '2026-07-13', false, false, NULL, false, NULL, NULL, NULL, NULL, '2026-07-06 06:00:01.650087+00', 'api:key-0018d9ed');


INSERT INTO public.codes VALUES
	('9566e37a8e4b8dd190dd3de68553b3ab127bb3cc93d7eebc7a1c82967449fd39', 10, 'customer:sms:+37499000010', '2026-07-06 07:15:00.40396+00'),
	('16474164d0542589c5e8ce73dc51d342929a53658ffa7f629f1485ab10c531b4', 4, 'customer:sms:+37499000004', '2026-07-06 07:15:00.460734+00');


INSERT INTO public.document_links VALUES
	('413f79c9d424405afabb816e0727df04e21e7cb78c88d69e271b90d6fa62b7a2', 5, 'bill', '2026-06', 'en', '2026-07-07 07:00:00.491768+00');


INSERT INTO public.held_bills VALUES
	(9, 202601, 'held.no_closing', '{"month":"2026-01"}', false, '2026-02-04 06:00:00.012882+00');


INSERT INTO public.held_readings VALUES
	(96);


INSERT INTO public.inbox VALUES
	(1, 'A message that could not be handled', 'sms', '+37499000000', NULL, '2026-07-06 07:00:00.507111+00', 'A message that could not be handled', '{}', NULL, NULL, 'parked', 'KeyError', 1797727983.517344, 1, 0),
	(2, 'sms:sample-1', 'sms', '+37499000006', NULL, '2026-07-06 07:00:00.514484+00', 'BILL', '{}', NULL, NULL, 'waiting', NULL, 1797727923.520391, 0, 0),
	(3, 'telegram:2', 'telegram', '7000000101', NULL, '2026-07-06 07:00:00.516828+00', '', '{"pressed":"686eb0fc:0"}', NULL, NULL, 'waiting', NULL, 1797727923.524477, 0, 0);


INSERT INTO public.job_passes VALUES
	('bills:2026-07-06:14:2:2', 0, true, '2026-07-06 07:00:00.050137+00'),
	('bills:held:2026-07-06T07', 0, true, '2026-07-06 07:00:00.050137+00'),
	('bills:readings', 99, false, '2026-07-06 07:00:00.050137+00'),
	('bill-issued:2026-07-04', 78, false, '2026-07-06 07:00:00.128109+00');


INSERT INTO public.leases VALUES
	('telegram-polling', 'a stopped replica', 1797727925.013989);


INSERT INTO public.ledger VALUES
	(1, 1, 202601, '2026-02-04', 'bill', 974168, NULL, '2026-02-04 06:00:00.012882+00', 'system:luys'),
	(2, 2, 202601, '2026-02-04', 'bill', 1129608, NULL, '2026-02-04 06:00:00.012882+00', 'system:luys'),
	(3, 3, 202601, '2026-02-04', 'bill', 4679500, NULL, '2026-02-04 06:00:00.012882+00', 'system:luys'),
	(4, 4, 202601, '2026-02-04', 'bill', 0, NULL, '2026-02-04 06:00:00.012882+00', 'system:luys'),
	(5, 5, 202601, '2026-02-04', 'bill', 557276, NULL, '2026-02-04 06:00:00.012882+00', 'system:luys'),
	(6, 6, 202601, '2026-02-04', 'bill', 905183, NULL, '2026-02-04 06:00:00.012882+00', 'system:luys'),
	(7, 7, 202601, '2026-02-04', 'bill', 1153597, NULL, '2026-02-04 06:00:00.012882+00', 'system:luys'),
	(8, 8, 202601, '2026-02-04', 'bill', 344874, NULL, '2026-02-04 06:00:00.012882+00', 'system:luys'),
	(9, 10, 202601, '2026-02-04', 'bill', 868008, NULL, '2026-02-04 06:00:00.012882+00', 'system:luys'),
	(10, 11, 202601, '2026-02-04', 'bill', 394968, NULL, '2026-02-04 06:00:00.012882+00', 'system:luys'),
	(11, 12, 202601, '2026-02-04', 'bill', 700328, NULL, '2026-02-04 06:00:00.012882+00', 'system:luys'),
	(12, 13, 202601, '2026-02-04', 'bill', 1342008, NULL, '2026-02-04 06:00:00.012882+00', 'system:luys'),
	(13, 14, 202601, '2026-02-04', 'bill', 459688, NULL, '2026-02-04 06:00:00.012882+00', 'system:luys'),
	(14, 1, 202602, '2026-02-05', 'payment', -1124218, '1000001-2026-02-05', '2026-02-05 06:00:00.11382+00', 'api:key-0018d9ed'),
	(15, 2, 202602, '2026-02-05', 'payment', -1129608, '1000002-2026-02-05', '2026-02-05 06:00:00.11382+00', 'api:key-0018d9ed'),
	(16, 5, 202602, '2026-02-05', 'payment', -557276, '1000005-2026-02-05', '2026-02-05 06:00:00.11382+00', 'api:key-0018d9ed'),
	(17, 6, 202602, '2026-02-05', 'payment', -905183, '1000006-2026-02-05', '2026-02-05 06:00:00.11382+00', 'api:key-0018d9ed'),
	(18, 7, 202602, '2026-02-05', 'payment', -1153597, '1000007-2026-02-05', '2026-02-05 06:00:00.11382+00', 'api:key-0018d9ed'),
	(19, 8, 202602, '2026-02-05', 'payment', -344874, '1000008-2026-02-05', '2026-02-05 06:00:00.11382+00', 'api:key-0018d9ed'),
	(20, 10, 202602, '2026-02-05', 'payment', -868008, '1000010-2026-02-05', '2026-02-05 06:00:00.11382+00', 'api:key-0018d9ed'),
	(21, 11, 202602, '2026-02-05', 'payment', -394968, '1000011-2026-02-05', '2026-02-05 06:00:00.11382+00', 'api:key-0018d9ed'),
	(22, 12, 202602, '2026-02-05', 'payment', -700328, '1000012-2026-02-05', '2026-02-05 06:00:00.11382+00', 'api:key-0018d9ed'),
	(23, 13, 202602, '2026-02-05', 'payment', -1342008, '1000013-2026-02-05', '2026-02-05 06:00:00.11382+00', 'api:key-0018d9ed'),
	(24, 14, 202602, '2026-02-05', 'payment', -459688, '1000014-2026-02-05', '2026-02-05 06:00:00.11382+00', 'api:key-0018d9ed'),
	(25, 1, 202602, '2026-03-04', 'bill', 991560, NULL, '2026-03-04 06:00:00.006477+00', 'system:luys'),
	(26, 2, 202602, '2026-03-04', 'bill', 1147000, NULL, '2026-03-04 06:00:00.006477+00', 'system:luys'),
	(27, 3, 202602, '2026-03-04', 'bill', 4949574, NULL, '2026-03-04 06:00:00.006477+00', 'system:luys'),
	(28, 4, 202602, '2026-03-04', 'bill', 0, NULL, '2026-03-04 06:00:00.006477+00', 'system:luys'),
	(29, 5, 202602, '2026-03-04', 'bill', 570317, NULL, '2026-03-04 06:00:00.006477+00', 'system:luys'),
	(30, 6, 202602, '2026-03-04', 'bill', 920911, NULL, '2026-03-04 06:00:00.006477+00', 'system:luys'),
	(31, 7, 202602, '2026-03-04', 'bill', 1167145, NULL, '2026-03-04 06:00:00.006477+00', 'system:luys'),
	(32, 8, 202602, '2026-03-04', 'bill', 354870, NULL, '2026-03-04 06:00:00.006477+00', 'system:luys'),
	(33, 10, 202602, '2026-03-04', 'bill', 884600, NULL, '2026-03-04 06:00:00.006477+00', 'system:luys'),
	(34, 12, 202602, '2026-03-04', 'bill', 716920, NULL, '2026-03-04 06:00:00.006477+00', 'system:luys'),
	(35, 13, 202602, '2026-03-04', 'bill', 1359400, NULL, '2026-03-04 06:00:00.006477+00', 'system:luys'),
	(36, 14, 202602, '2026-03-04', 'bill', 476280, NULL, '2026-03-04 06:00:00.006477+00', 'system:luys'),
	(37, 1, 202603, '2026-03-05', 'payment', -991560, '1000001-2026-03-05', '2026-03-05 06:00:00.109261+00', 'api:key-0018d9ed'),
	(38, 2, 202603, '2026-03-05', 'payment', -1147000, '1000002-2026-03-05', '2026-03-05 06:00:00.109261+00', 'api:key-0018d9ed'),
	(39, 5, 202603, '2026-03-05', 'payment', -570317, '1000005-2026-03-05', '2026-03-05 06:00:00.109261+00', 'api:key-0018d9ed'),
	(40, 6, 202603, '2026-03-05', 'payment', -920911, '1000006-2026-03-05', '2026-03-05 06:00:00.109261+00', 'api:key-0018d9ed'),
	(41, 7, 202603, '2026-03-05', 'payment', -1167145, '1000007-2026-03-05', '2026-03-05 06:00:00.109261+00', 'api:key-0018d9ed'),
	(42, 8, 202603, '2026-03-05', 'payment', -354870, '1000008-2026-03-05', '2026-03-05 06:00:00.109261+00', 'api:key-0018d9ed'),
	(43, 10, 202603, '2026-03-05', 'payment', -884600, '1000010-2026-03-05', '2026-03-05 06:00:00.109261+00', 'api:key-0018d9ed'),
	(44, 12, 202603, '2026-03-05', 'payment', -716920, '1000012-2026-03-05', '2026-03-05 06:00:00.109261+00', 'api:key-0018d9ed'),
	(45, 13, 202603, '2026-03-05', 'payment', -1359400, '1000013-2026-03-05', '2026-03-05 06:00:00.109261+00', 'api:key-0018d9ed'),
	(46, 14, 202603, '2026-03-05', 'payment', -476280, '1000014-2026-03-05', '2026-03-05 06:00:00.109261+00', 'api:key-0018d9ed'),
	(47, 1, 202603, '2026-04-04', 'bill', 1008952, NULL, '2026-04-04 06:00:00.009683+00', 'system:luys'),
	(48, 2, 202603, '2026-04-04', 'bill', 878192, NULL, '2026-04-04 06:00:00.009683+00', 'system:luys'),
	(49, 3, 202603, '2026-04-04', 'bill', 6359326, NULL, '2026-04-04 06:00:00.009683+00', 'system:luys'),
	(50, 4, 202603, '2026-04-04', 'bill', 0, NULL, '2026-04-04 06:00:00.009683+00', 'system:luys'),
	(51, 5, 202603, '2026-04-04', 'bill', 583372, NULL, '2026-04-04 06:00:00.009683+00', 'system:luys'),
	(52, 6, 202603, '2026-04-04', 'bill', 936598, NULL, '2026-04-04 06:00:00.009683+00', 'system:luys'),
	(53, 7, 202603, '2026-04-04', 'bill', 1180723, NULL, '2026-04-04 06:00:00.009683+00', 'system:luys'),
	(54, 8, 202603, '2026-04-04', 'bill', 364866, NULL, '2026-04-04 06:00:00.009683+00', 'system:luys'),
	(55, 10, 202603, '2026-04-04', 'bill', 941992, NULL, '2026-04-04 06:00:00.009683+00', 'system:luys'),
	(56, 11, 202602, '2026-04-04', 'bill', 201132, NULL, '2026-04-04 06:00:00.009683+00', 'system:luys'),
	(57, 11, 202603, '2026-04-04', 'bill', 441096, NULL, '2026-04-04 06:00:00.009683+00', 'system:luys'),
	(58, 12, 202603, '2026-04-04', 'bill', 733512, NULL, '2026-04-04 06:00:00.009683+00', 'system:luys'),
	(59, 13, 202603, '2026-04-04', 'bill', 1376792, NULL, '2026-04-04 06:00:00.009683+00', 'system:luys'),
	(60, 14, 202603, '2026-04-04', 'bill', 492872, NULL, '2026-04-04 06:00:00.009683+00', 'system:luys'),
	(61, 1, 202604, '2026-04-05', 'payment', -1008952, '1000001-2026-04-05', '2026-04-05 06:00:00.108469+00', 'api:key-0018d9ed'),
	(62, 2, 202604, '2026-04-05', 'payment', -878192, '1000002-2026-04-05', '2026-04-05 06:00:00.108469+00', 'api:key-0018d9ed'),
	(63, 5, 202604, '2026-04-05', 'payment', -583372, '1000005-2026-04-05', '2026-04-05 06:00:00.108469+00', 'api:key-0018d9ed'),
	(64, 6, 202604, '2026-04-05', 'payment', -936598, '1000006-2026-04-05', '2026-04-05 06:00:00.108469+00', 'api:key-0018d9ed'),
	(65, 7, 202604, '2026-04-05', 'payment', -1180723, '1000007-2026-04-05', '2026-04-05 06:00:00.108469+00', 'api:key-0018d9ed'),
	(66, 8, 202604, '2026-04-05', 'payment', -364866, '1000008-2026-04-05', '2026-04-05 06:00:00.108469+00', 'api:key-0018d9ed'),
	(67, 10, 202604, '2026-04-05', 'payment', -941992, '1000010-2026-04-05', '2026-04-05 06:00:00.108469+00', 'api:key-0018d9ed'),
	(68, 11, 202604, '2026-04-05', 'payment', -642228, '1000011-2026-04-05', '2026-04-05 06:00:00.108469+00', 'api:key-0018d9ed'),
	(69, 12, 202604, '2026-04-05', 'payment', -733512, '1000012-2026-04-05', '2026-04-05 06:00:00.108469+00', 'api:key-0018d9ed'),
	(70, 13, 202604, '2026-04-05', 'payment', -1376792, '1000013-2026-04-05', '2026-04-05 06:00:00.108469+00', 'api:key-0018d9ed'),
	(71, 14, 202604, '2026-04-05', 'payment', -492872, '1000014-2026-04-05', '2026-04-05 06:00:00.108469+00', 'api:key-0018d9ed'),
	(72, 1, 202604, '2026-05-04', 'bill', 1026344, NULL, '2026-05-04 06:00:00.003403+00', 'system:luys'),
	(73, 2, 202604, '2026-05-04', 'bill', 1181784, NULL, '2026-05-04 06:00:00.003403+00', 'system:luys'),
	(74, 3, 202604, '2026-05-04', 'bill', 5929446, NULL, '2026-05-04 06:00:00.003403+00', 'system:luys'),
	(75, 4, 202604, '2026-05-04', 'bill', 0, NULL, '2026-05-04 06:00:00.003403+00', 'system:luys'),
	(76, 5, 202604, '2026-05-04', 'bill', 590821, NULL, '2026-05-04 06:00:00.003403+00', 'system:luys'),
	(77, 6, 202604, '2026-05-04', 'bill', 750025, NULL, '2026-05-04 06:00:00.003403+00', 'system:luys'),
	(78, 7, 202604, '2026-05-04', 'bill', 1193028, NULL, '2026-05-04 06:00:00.003403+00', 'system:luys'),
	(79, 8, 202604, '2026-05-04', 'bill', 374862, NULL, '2026-05-04 06:00:00.003403+00', 'system:luys'),
	(80, 10, 202604, '2026-05-04', 'bill', 959384, NULL, '2026-05-04 06:00:00.003403+00', 'system:luys'),
	(81, 11, 202604, '2026-05-04', 'bill', 444744, NULL, '2026-05-04 06:00:00.003403+00', 'system:luys'),
	(82, 12, 202604, '2026-05-04', 'bill', 750104, NULL, '2026-05-04 06:00:00.003403+00', 'system:luys'),
	(83, 13, 202604, '2026-05-04', 'bill', 1054072, NULL, '2026-05-04 06:00:00.003403+00', 'system:luys'),
	(84, 14, 202604, '2026-05-04', 'bill', 509464, NULL, '2026-05-04 06:00:00.003403+00', 'system:luys'),
	(85, 1, 202605, '2026-05-05', 'payment', -1026344, '1000001-2026-05-05', '2026-05-05 06:00:00.538336+00', 'api:key-0018d9ed'),
	(86, 2, 202605, '2026-05-05', 'payment', -1181784, '1000002-2026-05-05', '2026-05-05 06:00:00.538336+00', 'api:key-0018d9ed'),
	(87, 5, 202605, '2026-05-05', 'payment', -590821, '1000005-2026-05-05', '2026-05-05 06:00:00.538336+00', 'api:key-0018d9ed'),
	(88, 6, 202605, '2026-05-05', 'payment', -750025, '1000006-2026-05-05', '2026-05-05 06:00:00.538336+00', 'api:key-0018d9ed'),
	(89, 7, 202605, '2026-05-05', 'payment', -1193028, '1000007-2026-05-05', '2026-05-05 06:00:00.538336+00', 'api:key-0018d9ed'),
	(90, 8, 202605, '2026-05-05', 'payment', -374862, '1000008-2026-05-05', '2026-05-05 06:00:00.538336+00', 'api:key-0018d9ed'),
	(91, 10, 202605, '2026-05-05', 'payment', -959384, '1000010-2026-05-05', '2026-05-05 06:00:00.538336+00', 'api:key-0018d9ed'),
	(92, 11, 202605, '2026-05-05', 'payment', -444744, '1000011-2026-05-05', '2026-05-05 06:00:00.538336+00', 'api:key-0018d9ed'),
	(93, 12, 202605, '2026-05-05', 'payment', -750104, '1000012-2026-05-05', '2026-05-05 06:00:00.538336+00', 'api:key-0018d9ed'),
	(94, 13, 202605, '2026-05-05', 'payment', -1054072, '1000013-2026-05-05', '2026-05-05 06:00:00.538336+00', 'api:key-0018d9ed'),
	(95, 14, 202605, '2026-05-05', 'payment', -509464, '1000014-2026-05-05', '2026-05-05 06:00:00.538336+00', 'api:key-0018d9ed'),
	(96, 1, 202605, '2026-06-04', 'bill', 1003735, NULL, '2026-06-04 06:00:00.105746+00', 'system:luys'),
	(97, 2, 202605, '2026-06-04', 'bill', 1159175, NULL, '2026-06-04 06:00:00.105746+00', 'system:luys'),
	(98, 3, 202605, '2026-06-04', 'bill', 6054000, NULL, '2026-06-04 06:00:00.105746+00', 'system:luys'),
	(99, 4, 202605, '2026-06-04', 'bill', 0, NULL, '2026-06-04 06:00:00.105746+00', 'system:luys'),
	(100, 5, 202605, '2026-06-04', 'bill', 609514, NULL, '2026-06-04 06:00:00.105746+00', 'system:luys'),
	(101, 6, 202605, '2026-06-04', 'bill', 967860, NULL, '2026-06-04 06:00:00.105746+00', 'system:luys'),
	(102, 7, 202605, '2026-06-04', 'bill', 1167972, NULL, '2026-06-04 06:00:00.105746+00', 'system:luys'),
	(103, 8, 202605, '2026-06-04', 'bill', 384858, NULL, '2026-06-04 06:00:00.105746+00', 'system:luys'),
	(104, 10, 202605, '2026-06-04', 'bill', 936776, NULL, '2026-06-04 06:00:00.105746+00', 'system:luys'),
	(105, 11, 202605, '2026-06-04', 'bill', 461336, NULL, '2026-06-04 06:00:00.105746+00', 'system:luys'),
	(106, 12, 202605, '2026-06-04', 'bill', 766696, NULL, '2026-06-04 06:00:00.105746+00', 'system:luys'),
	(107, 13, 202605, '2026-06-04', 'bill', 1371577, NULL, '2026-06-04 06:00:00.105746+00', 'system:luys'),
	(108, 14, 202605, '2026-06-04', 'bill', 526056, NULL, '2026-06-04 06:00:00.105746+00', 'system:luys'),
	(109, 1, 202606, '2026-06-05', 'payment', -1003735, '1000001-2026-06-05', '2026-06-05 06:00:00.413952+00', 'api:key-0018d9ed'),
	(110, 2, 202606, '2026-06-05', 'payment', -1159175, '1000002-2026-06-05', '2026-06-05 06:00:00.413952+00', 'api:key-0018d9ed'),
	(111, 5, 202606, '2026-06-05', 'payment', -609514, '1000005-2026-06-05', '2026-06-05 06:00:00.413952+00', 'api:key-0018d9ed'),
	(112, 6, 202606, '2026-06-05', 'payment', -967860, '1000006-2026-06-05', '2026-06-05 06:00:00.413952+00', 'api:key-0018d9ed'),
	(113, 7, 202606, '2026-06-05', 'payment', -1167972, '1000007-2026-06-05', '2026-06-05 06:00:00.413952+00', 'api:key-0018d9ed'),
	(114, 8, 202606, '2026-06-05', 'payment', -384858, '1000008-2026-06-05', '2026-06-05 06:00:00.413952+00', 'api:key-0018d9ed'),
	(115, 10, 202606, '2026-06-05', 'payment', -936776, '1000010-2026-06-05', '2026-06-05 06:00:00.413952+00', 'api:key-0018d9ed'),
	(116, 11, 202606, '2026-06-05', 'payment', -461336, '1000011-2026-06-05', '2026-06-05 06:00:00.413952+00', 'api:key-0018d9ed'),
	(117, 12, 202606, '2026-06-05', 'payment', -766696, '1000012-2026-06-05', '2026-06-05 06:00:00.413952+00', 'api:key-0018d9ed'),
	(118, 13, 202606, '2026-06-05', 'payment', -1371577, '1000013-2026-06-05', '2026-06-05 06:00:00.413952+00', 'api:key-0018d9ed'),
	(119, 14, 202606, '2026-06-05', 'payment', -526056, '1000014-2026-06-05', '2026-06-05 06:00:00.413952+00', 'api:key-0018d9ed'),
	(120, 1, 202606, '2026-07-04', 'bill', 1021128, NULL, '2026-07-04 06:00:00.012953+00', 'system:luys'),
	(121, 2, 202606, '2026-07-04', 'bill', 1176568, NULL, '2026-07-04 06:00:00.012953+00', 'system:luys'),
	(122, 3, 202606, '2026-07-04', 'bill', 6263311, NULL, '2026-07-04 06:00:00.012953+00', 'system:luys'),
	(123, 4, 202606, '2026-07-04', 'bill', 0, NULL, '2026-07-04 06:00:00.012953+00', 'system:luys'),
	(124, 5, 202606, '2026-07-04', 'bill', 622597, NULL, '2026-07-04 06:00:00.012953+00', 'system:luys'),
	(125, 6, 202606, '2026-07-04', 'bill', 983441, NULL, '2026-07-04 06:00:00.012953+00', 'system:luys'),
	(126, 7, 202606, '2026-07-04', 'bill', 1181640, NULL, '2026-07-04 06:00:00.012953+00', 'system:luys'),
	(127, 8, 202606, '2026-07-04', 'bill', 374176, NULL, '2026-07-04 06:00:00.012953+00', 'system:luys'),
	(128, 10, 202606, '2026-07-04', 'bill', 954168, NULL, '2026-07-04 06:00:00.012953+00', 'system:luys'),
	(129, 11, 202606, '2026-07-04', 'bill', 477928, NULL, '2026-07-04 06:00:00.012953+00', 'system:luys'),
	(130, 12, 202606, '2026-07-04', 'bill', 783288, NULL, '2026-07-04 06:00:00.012953+00', 'system:luys'),
	(131, 13, 202606, '2026-07-04', 'bill', 1388968, NULL, '2026-07-04 06:00:00.012953+00', 'system:luys'),
	(132, 14, 202606, '2026-07-04', 'bill', 542648, NULL, '2026-07-04 06:00:00.012953+00', 'system:luys'),
	(133, 1, 202607, '2026-07-05', 'payment', -1021128, '1000001-2026-07-05', '2026-07-05 06:00:00.469828+00', 'api:key-0018d9ed'),
	(134, 2, 202607, '2026-07-05', 'payment', -1176568, '1000002-2026-07-05', '2026-07-05 06:00:00.469828+00', 'api:key-0018d9ed'),
	(135, 5, 202607, '2026-07-05', 'payment', -622597, '1000005-2026-07-05', '2026-07-05 06:00:00.469828+00', 'api:key-0018d9ed'),
	(136, 6, 202607, '2026-07-05', 'payment', -983441, '1000006-2026-07-05', '2026-07-05 06:00:00.469828+00', 'api:key-0018d9ed'),
	(137, 7, 202607, '2026-07-05', 'payment', -1181640, '1000007-2026-07-05', '2026-07-05 06:00:00.469828+00', 'api:key-0018d9ed'),
	(138, 8, 202607, '2026-07-05', 'payment', -374176, '1000008-2026-07-05', '2026-07-05 06:00:00.469828+00', 'api:key-0018d9ed'),
	(139, 10, 202607, '2026-07-05', 'payment', -954168, '1000010-2026-07-05', '2026-07-05 06:00:00.469828+00', 'api:key-0018d9ed'),
	(140, 11, 202607, '2026-07-05', 'payment', -477928, '1000011-2026-07-05', '2026-07-05 06:00:00.469828+00', 'api:key-0018d9ed'),
	(141, 12, 202607, '2026-07-05', 'payment', -783288, '1000012-2026-07-05', '2026-07-05 06:00:00.469828+00', 'api:key-0018d9ed'),
	(142, 13, 202607, '2026-07-05', 'payment', -1388968, '1000013-2026-07-05', '2026-07-05 06:00:00.469828+00', 'api:key-0018d9ed'),
	(143, 14, 202607, '2026-07-05', 'payment', -542648, '1000014-2026-07-05', '2026-07-05 06:00:00.469828+00', 'api:key-0018d9ed'),
	(144, 1, 202607, '2026-07-06', 'payment', -300000, 'too much', '2026-07-06 06:00:01.286262+00', 'api:key-0018d9ed'),
	(145, 1, 202607, '2026-07-06', 'refund', 300000, 'refund 1', '2026-07-06 06:00:01.309586+00', 'api:key-0018d9ed');


INSERT INTO public.links VALUES
	(1, 1, '+37499000001', '2026-07-06 06:00:00.000259+00');


INSERT INTO public.memberships VALUES
	(1, 4, 4, 5000, 202601, NULL, NULL),
	(2, 5, 5, 6000, 202601, NULL, NULL),
	(3, 6, 5, NULL, 202601, NULL, NULL),
	(4, 7, 5, NULL, 202601, NULL, NULL),
	(5, 12, 12, 5000, 202608, NULL, '2026-07-06');


INSERT INTO public.meters VALUES
	(1, 1, '', 6, NULL, NULL),
	(2, 2, '', 6, NULL, NULL),
	(3, 3, '', 6, NULL, NULL),
	(4, 4, '', 6, NULL, NULL),
	(5, 5, '', 6, NULL, NULL),
	(6, 6, '', 6, NULL, NULL),
	(7, 7, '', 6, NULL, NULL),
	(8, 8, '', 6, NULL, NULL),
	(9, 9, '', 6, NULL, NULL),
	(10, 10, '', 6, NULL, NULL),
	(11, 11, '', 6, NULL, NULL),
	(12, 12, '', 6, NULL, NULL),
	(13, 13, '', 6, NULL, NULL),
	(14, 14, '', 6, NULL, NULL),
	(15, 12, 'N1', 5, NULL, '2026-07-06');


INSERT INTO public.options VALUES
	(1, 'bands', 'marginal', 202605, NULL, NULL, NULL, '2026-01-01 06:00:01.804513+00', 'api:key-0018d9ed'),
	(2, 'estimates', 'previous_month', 202606, NULL, NULL, NULL, '2026-06-05 06:00:00.444067+00', 'api:key-0018d9ed');


INSERT INTO public.outbox VALUES
	(1, 'case:100016:1', 'notice', 2, 'sms', '+37499000002', 2, '2026-03-05 06:00:00.213437+00', NULL, 'hy', 'Գրանցվեց՝ Բողոք № 100016։ Կպատասխանենք մինչև 2026 թ. մարտի 13-ը։ Հետևելու համար գրեք ԸՆԹԱՑՔ։', '{}', 'waiting', NULL, NULL, 1797727917.07139, false, 0, 0),
	(2, 'case:100016:3', 'notice', 2, 'sms', '+37499000002', 2, '2026-03-05 06:00:00.280924+00', NULL, 'hy', 'Բողոք № 100016. մասնագետն սկսել է ուսումնասիրել այն։', '{}', 'waiting', NULL, NULL, 1797727917.167191, false, 0, 0),
	(3, 'case:100016:5', 'notice', 2, 'sms', '+37499000002', 2, '2026-03-05 06:00:00.37535+00', NULL, 'hy', 'Բողոք № 100016. When was it taken?
Գրեք ՊԱՏԱՍԽԱՆ 100016 և ձեր պատասխանը։', '{}', 'waiting', NULL, NULL, 1797727917.206953, false, 0, 0),
	(4, 'case:100016:7', 'notice', 2, 'sms', '+37499000002', 2, '2026-03-05 06:00:00.417843+00', NULL, 'hy', 'Բողոք № 100016. ժամկետը դարձավ 10 աշխ. օր՝ մինչև մարտի 20-ը։ Պատճառը՝ An inspection', '{}', 'waiting', NULL, NULL, 1797727917.251913, false, 0, 0),
	(5, 'revision:1', 'notice', 2, 'sms', '+37499000002', 2, '2026-03-05 06:00:00.436996+00', NULL, 'hy', '1000002 քարտի ճշգրտում (գործ № 100016)։ 2026 թ. փետրվար՝ 181 կՎտժ, 7 762,88 ֏՝ նախկին 11 470,00 ֏-ի փոխարեն։ Հաջորդ հաշվից կհանվի 3 707,12 ֏։ Ավել հաշվարկելու համար ձեզ վճարում ենք նաև 2 500,00 ֏ տույժ, որը կհանվի նույն հաշվից։', '{}', 'waiting', NULL, NULL, 1797727917.339825, false, 0, 0),
	(6, 'case:100016:8', 'notice', 2, 'sms', '+37499000002', 2, '2026-03-05 06:00:00.436996+00', NULL, 'hy', 'Բողոք № 100016. բավարարվել է։ Yes.
Կարող եք դիմել ՀԾԿՀ կամ դատարան։ Նյութերի համար գրեք ԳՈՐԾ 100016։', '{}', 'waiting', NULL, NULL, 1797727917.34472, false, 0, 0),
	(7, 'case:100024:11', 'notice', 2, 'sms', '+37499000001', 1, '2026-03-05 06:00:00.534292+00', NULL, 'en', 'Question 100024 is registered. We will answer by 20 March 2026. To follow it, send STATUS.', '{}', 'waiting', NULL, NULL, 1797727917.390072, false, 0, 0),
	(8, 'case:100024:12', 'notice', 2, 'sms', '+37499000001', 1, '2026-03-05 06:00:00.573776+00', NULL, 'en', 'Question 100024. Our answer: See the contract.', '{}', 'waiting', NULL, NULL, 1797727917.410197, false, 0, 0),
	(9, 'case:100032:13', 'notice', 2, 'sms', '+37499000001', 1, '2026-03-05 06:00:00.597136+00', NULL, 'en', 'Claim 100032 is registered. We will answer by 13 March 2026. To follow it, send STATUS.', '{}', 'waiting', NULL, NULL, 1797727917.435215, false, 0, 0),
	(10, 'case:100032:14', 'notice', 2, 'sms', '+37499000001', 1, '2026-03-05 06:00:00.61947+00', NULL, 'en', 'Claim 100032 has gone to a supervisor. Its deadline stays the same.', '{}', 'waiting', NULL, NULL, 1797727917.478944, false, 0, 0),
	(11, 'case:100032:15', 'notice', 2, 'sms', '+37499000001', 1, '2026-03-05 06:00:00.680048+00', NULL, 'en', 'Claim 100032 is withdrawn. You can write to us again at any time.', '{}', 'waiting', NULL, NULL, 1797727917.523763, false, 0, 0),
	(12, 'adjustment:4', 'notice', 2, 'sms', '+37499000011', 11, '2026-03-05 06:00:00.707608+00', NULL, 'en', 'Card 1000011: we broke a contract procedure and owe you a penalty of 1,974.84 AMD. It will come off your next bill.', '{}', 'waiting', NULL, NULL, 1797727917.541578, false, 0, 0),
	(13, 'recalculation:1', 'notice', 2, 'sms', '+37499000003', 3, '2026-03-05 06:00:00.729833+00', NULL, 'en', 'Card 1000003: after the meter fault found on 5 March 2026, your use was recalculated by 40 kWh. It comes to 2,139.20 AMD, as its own line on a coming bill. If you disagree, send OBJECT.', '{}', 'waiting', NULL, NULL, 1797727917.569807, false, 0, 0),
	(14, 'tampering:1:proposed', 'notice', 2, 'sms', '+37499000003', 3, '2026-03-05 06:00:00.763272+00', NULL, 'en', 'Card 1000003: the distributor has asked you for a penalty of 10,696.00 AMD for tampering with the meter (§98). It goes on a bill only if the side that would pay agrees.', '{}', 'waiting', NULL, NULL, 1797727917.61406, false, 0, 0),
	(15, 'tampering:1:agreed', 'notice', 2, 'sms', '+37499000003', 3, '2026-03-05 06:00:00.79526+00', NULL, 'en', 'Card 1000003: the distributor has asked you for a penalty of 10,696.00 AMD for tampering with the meter (§98). It is agreed, and will be on your next bill.', '{}', 'waiting', NULL, NULL, 1797727917.627985, false, 0, 0),
	(16, 'case:100040:16', 'notice', 2, 'sms', '+37499000003', 3, '2026-03-05 06:00:00.809859+00', NULL, 'en', 'Objection 100040 is registered. We will answer by 17 March 2026. To follow it, send STATUS.', '{}', 'waiting', NULL, NULL, 1797727917.65392, false, 0, 0),
	(17, 'case:100040:17', 'notice', 2, 'sms', '+37499000003', 3, '2026-03-05 06:00:00.834236+00', NULL, 'en', 'Objection 100040 has gone to a supervisor. Its deadline stays the same.', '{}', 'waiting', NULL, NULL, 1797727917.663469, false, 0, 0),
	(18, 'case:100040:19', 'notice', 2, 'sms', '+37499000003', 3, '2026-03-25 06:00:00.05265+00', NULL, 'en', 'Objection 100040: sorry, we missed the deadline of 17 March. Our penalty of 2,500.00 AMD (§103(3)) comes off your next bill.', '{}', 'waiting', NULL, NULL, 1797727917.740078, false, 0, 0),
	(19, 'case:100040:20', 'notice', 2, 'sms', '+37499000003', 3, '2026-04-05 06:00:00.122684+00', NULL, 'en', 'Objection 100040: because of force majeure, the penalty of 2,500.00 AMD that we credited is cancelled (§106). Reason: An earthquake', '{}', 'waiting', NULL, NULL, 1797727918.144938, false, 0, 0),
	(20, 'case:100040:21', 'notice', 2, 'sms', '+37499000003', 3, '2026-04-05 06:00:00.144208+00', NULL, 'en', 'Objection 100040 is rejected. The act stands.
You can appeal to the regulator (PSRC) or a court. For the file, send CASEFILE 100040.', '{}', 'waiting', NULL, NULL, 1797727918.162663, false, 0, 0),
	(21, 'revision:2', 'notice', 2, 'sms', '+37499000013', 13, '2026-04-05 06:00:00.167997+00', NULL, 'en', 'Card 1000013 corrected (the month''s kWh from the electronic meter). March 2026: 285 kWh, costing 12,866.80 AMD instead of 13,767.92 AMD. 901.12 AMD will come off your next bill. For billing too much, we also owe you a penalty of 2,500.00 AMD, which comes off the same bill.', '{}', 'waiting', NULL, NULL, 1797727918.20825, false, 0, 0),
	(22, 'revision:3', 'notice', 2, 'sms', '+37499000005', 5, '2026-04-05 06:00:00.20968+00', NULL, 'en', 'Card 1000005 corrected (a correction at another point of the group). March 2026: 137.109 kWh, costing 5,502.83 AMD instead of 5,833.72 AMD. 330.89 AMD will come off your next bill.', '{}', 'waiting', NULL, NULL, 1797727918.249807, false, 0, 0),
	(23, 'revision:4', 'notice', 2, 'sms', '+37499000006', 6, '2026-04-05 06:00:00.20968+00', NULL, 'en', 'Card 1000006 corrected (a new reading). March 2026: 134.32 kWh, costing 7,619.99 AMD instead of 9,365.98 AMD. 1,745.99 AMD will come off your next bill. For billing too much, we also owe you a penalty of 2,500.00 AMD, which comes off the same bill.', '{}', 'waiting', NULL, NULL, 1797727918.260904, false, 0, 0),
	(24, 'revision:5', 'notice', 2, 'sms', '+37499000007', 7, '2026-04-05 06:00:00.20968+00', NULL, 'en', 'Card 1000007 corrected (a correction at another point of the group). March 2026: 293.571 kWh, costing 11,716.61 AMD instead of 11,807.23 AMD. 90.62 AMD will come off your next bill.', '{}', 'waiting', NULL, NULL, 1797727918.264664, false, 0, 0),
	(25, 'bill-issued:2026-04:1000001', 'notice', 3, 'sms', '+37499000001', 1, '2026-05-06 06:00:00.134292+00', '2026-05-11 20:00:00+00', 'en', 'Card 1000001: your April electricity bill is 10,263.44 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727919.086858, false, 0, 0),
	(26, 'bill-issued:2026-04:1000002', 'notice', 3, 'sms', '+37499000002', 2, '2026-05-06 06:00:00.134292+00', '2026-05-11 20:00:00+00', 'hy', 'Քարտ 1000002. ապրիլի լույսի հաշիվը՝ 11 817,84 ֏։ Վճարելու գումար չունեք։ Մանրամասն՝ ԻՆՉՈՒ', '{}', 'waiting', NULL, NULL, 1797727919.087004, false, 0, 0),
	(27, 'bill-issued:2026-04:1000003', 'notice', 3, 'sms', '+37499000003', 3, '2026-05-06 06:00:00.134292+00', '2026-05-11 20:00:00+00', 'en', 'Card 1000003: your April electricity bill is 59,294.46 AMD. Balance to pay by 11 May: 219,178.46 AMD. Details: WHY', '{}', 'waiting', NULL, NULL, 1797727919.08705, false, 0, 0),
	(28, 'bill-issued:2026-04:1000004', 'notice', 3, 'sms', '+37499000004', 4, '2026-05-06 06:00:00.134292+00', '2026-05-11 20:00:00+00', 'en', 'Card 1000004: your April electricity bill is 0.00 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727919.087086, false, 0, 0),
	(29, 'bill-issued:2026-04:1000005', 'notice', 3, 'sms', '+37499000005', 5, '2026-05-06 06:00:00.134292+00', '2026-05-11 20:00:00+00', 'en', 'Card 1000005: your April electricity bill is 5,908.21 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727919.087298, false, 0, 0),
	(30, 'bill-issued:2026-04:1000006', 'notice', 3, 'sms', '+37499000006', 6, '2026-05-06 06:00:00.134292+00', '2026-05-11 20:00:00+00', 'en', 'Card 1000006: your April electricity bill is 7,500.25 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727919.087341, false, 0, 0),
	(31, 'bill-issued:2026-04:1000007', 'notice', 3, 'sms', '+37499000007', 7, '2026-05-06 06:00:00.134292+00', '2026-05-11 20:00:00+00', 'en', 'Card 1000007: your April electricity bill is 11,930.28 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727919.087366, false, 0, 0),
	(32, 'bill-issued:2026-04:1000008', 'notice', 3, 'sms', '+37499000008', 8, '2026-05-06 06:00:00.134292+00', '2026-05-11 20:00:00+00', 'en', 'Card 1000008: your April electricity bill is 3,748.62 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727919.087388, false, 0, 0),
	(33, 'bill-issued:2026-04:1000010', 'notice', 3, 'sms', '+37499000010', 10, '2026-05-06 06:00:00.134292+00', '2026-05-11 20:00:00+00', 'en', 'Card 1000010: your April electricity bill is 9,593.84 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727919.08741, false, 0, 0),
	(34, 'bill-issued:2026-04:1000011', 'notice', 3, 'sms', '+37499000011', 11, '2026-05-06 06:00:00.134292+00', '2026-05-11 20:00:00+00', 'en', 'Card 1000011: your April electricity bill is 4,447.44 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727919.08743, false, 0, 0),
	(35, 'bill-issued:2026-04:1000012', 'notice', 3, 'sms', '+37499000012', 12, '2026-05-06 06:00:00.134292+00', '2026-05-11 20:00:00+00', 'en', 'Card 1000012: your April electricity bill is 7,501.04 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727919.087452, false, 0, 0),
	(36, 'bill-issued:2026-04:1000013', 'notice', 3, 'sms', '+37499000013', 13, '2026-05-06 06:00:00.134292+00', '2026-05-11 20:00:00+00', 'en', 'Card 1000013: your April electricity bill is 10,540.72 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727919.087472, false, 0, 0),
	(37, 'bill-issued:2026-04:1000014', 'notice', 3, 'sms', '+37499000014', 14, '2026-05-06 06:00:00.134292+00', '2026-05-11 20:00:00+00', 'en', 'Card 1000014: your April electricity bill is 5,094.64 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727919.087492, false, 0, 0),
	(39, 'case:100057:22', 'notice', 2, 'sms', '+37499000014', 14, '2026-05-06 06:00:00.848844+00', NULL, 'en', 'Application 100057 is registered. We will answer by 13 May 2026. To follow it, send STATUS.', '{}', 'waiting', NULL, NULL, 1797727919.797952, false, 0, 0),
	(40, 'solar:refused:100057:1000014', 'notice', 2, 'sms', '+37499000014', 14, '2026-05-06 06:00:00.906835+00', NULL, 'en', 'Application 100057 is refused (§88.6): The network cannot take it.
You can apply again, or appeal to PSRC or a court.', '{}', 'waiting', NULL, NULL, 1797727919.871451, false, 0, 0),
	(41, 'case:100065:24', 'notice', 2, 'sms', '+37499000014', 14, '2026-05-06 06:00:00.964582+00', NULL, 'en', 'Application 100065 is registered. We will answer by 13 May 2026. To follow it, send STATUS.', '{}', 'waiting', NULL, NULL, 1797727919.901559, false, 0, 0),
	(42, 'solar:offered:100065:1000014', 'notice', 2, 'sms', '+37499000014', 14, '2026-05-06 06:00:00.998233+00', NULL, 'en', 'Application 100065 is approved. To see the terms and sign, send SIGN by 11 May. It lapses after 18 May.', '{"attachment":{"kind":"offer","account_id":14,"subject":"100065"}}', 'waiting', NULL, NULL, 1797727919.937292, false, 0, 0),
	(43, 'solar:declined:100065:1000014', 'notice', 2, 'sms', '+37499000014', 14, '2026-05-06 06:00:01.024612+00', NULL, 'en', 'The offer on application 100065 is declined. You can apply again at any time.', '{}', 'waiting', NULL, NULL, 1797727919.952856, false, 0, 0),
	(44, 'solar:bank:1:1000004', 'notice', 2, 'sms', '+37499000004', 4, '2026-05-06 06:00:01.04413+00', NULL, 'en', 'Payouts for card 1000004 will now go to the account ending in 1234. If you did not ask for this, contact us at once.', '{}', 'waiting', NULL, NULL, 1797727919.96918, false, 0, 0),
	(45, 'revision:6', 'notice', 2, 'sms', '+37499000004', 4, '2026-05-06 06:00:01.083226+00', NULL, 'en', 'Card 1000004 corrected (a new reading). The surplus paid out after April 2026 is 726 kWh instead of 696 kWh.', '{}', 'waiting', NULL, NULL, 1797727920.034552, false, 0, 0),
	(71, 'solar:payout:2:amount:1000004', 'notice', 2, 'sms', '+37499000004', 4, '2026-07-06 07:00:00.226623+00', NULL, 'en', 'Card 1000004. Correction (30 kWh) to the payout through April 2026: a further 345.00 AMD is to be paid.
Payouts will go to the account ending in 1234.', '{"attachment":{"kind":"payout","account_id":4,"subject":"2026-04"}}', 'waiting', NULL, NULL, 1797727923.244512, false, 0, 0),
	(72, 'code:2500b58f0dd3c39499b5ed5b', 'code', 0, 'sms', '+37499000010', NULL, '2026-07-06 07:00:00.40396+00', '2026-07-06 07:15:00.40396+00', 'en', 'Code 402903: sign offer 100081. Do not share it with anyone.', '{}', 'waiting', NULL, NULL, 1797727923.453654, false, 0, 0),
	(38, 'solar:payout:1:amount:1000004', 'notice', 2, 'sms', '+37499000004', 4, '2026-05-06 06:00:00.814237+00', NULL, 'en', 'Card 1000004. Payout for 696 kWh: 8,004.00 AMD, to be paid by 1 July 2026.
We have no bank account for it: send PAYOUT and your account''s number.', '{"attachment":{"kind":"payout","account_id":4,"subject":"2026-04"}}', 'waiting', NULL, NULL, 1797727919.747921, false, 0, 0),
	(46, 'reading-review:94', 'notice', 2, 'sms', '+37499000014', 14, '2026-07-06 06:00:00.124446+00', NULL, 'en', 'Card 1000014: we could not accept your reading of 6 Jul 2026 (day 91000, night 1229). Reason: A digit too many
To give a new one, send READ.', '{}', 'waiting', NULL, NULL, 1797727921.469875, false, 0, 0),
	(47, 'reading-review:95', 'notice', 2, 'sms', '+37499000014', 14, '2026-07-06 06:00:00.253629+00', NULL, 'en', 'Card 1000014: we have checked and accepted your reading of 6 Jul 2026 (day 4000, night 1229).', '{}', 'waiting', NULL, NULL, 1797727921.582311, false, 0, 0),
	(48, 'schedule:1', 'notice', 2, 'sms', '+37499000003', 3, '2026-07-06 06:00:01.243687+00', NULL, 'en', 'Card 1000003: a schedule for repaying 100,000.00 AMD is agreed. The first instalment, 50,000.00 AMD, is due on 1 August 2026. While you keep to it, you cannot be disconnected for this debt.', '{}', 'waiting', NULL, NULL, 1797727922.568953, false, 0, 0),
	(49, 'case:100073:27', 'notice', 2, 'sms', '+37499000012', 12, '2026-07-06 06:00:01.328021+00', NULL, 'en', 'Application 100073 is registered. We will answer by 13 July 2026. To follow it, send STATUS.', '{}', 'waiting', NULL, NULL, 1797727922.664623, false, 0, 0),
	(50, 'solar:offered:100073:1000012', 'notice', 2, 'sms', '+37499000012', 12, '2026-07-06 06:00:01.386337+00', NULL, 'en', 'Application 100073 is approved. To see the terms and sign, send SIGN by 9 July. It lapses after 16 July.', '{"attachment":{"kind":"offer","account_id":12,"subject":"100073"}}', 'waiting', NULL, NULL, 1797727922.750606, false, 0, 0),
	(51, 'solar:signed:100073:1000012', 'notice', 2, 'sms', '+37499000012', 12, '2026-07-06 06:00:01.455947+00', NULL, 'en', 'Signed. Card 1000012 is netted from August 2026. From 31 July, send the export readings too.', '{}', 'waiting', NULL, NULL, 1797727922.817102, false, 0, 0),
	(52, 'case:100081:30', 'notice', 2, 'sms', '+37499000010', 10, '2026-07-06 06:00:01.5184+00', NULL, 'en', 'Application 100081 is registered. We will answer by 13 July 2026. To follow it, send STATUS.', '{}', 'waiting', NULL, NULL, 1797727922.851891, false, 0, 0),
	(53, 'solar:offered:100081:1000010', 'notice', 2, 'sms', '+37499000010', 10, '2026-07-06 06:00:01.557878+00', NULL, 'en', 'Application 100081 is approved. To see the terms and sign, send SIGN by 9 July. It lapses after 16 July.', '{"attachment":{"kind":"offer","account_id":10,"subject":"100081"}}', 'waiting', NULL, NULL, 1797727922.897462, false, 0, 0),
	(54, 'case:100099:32', 'notice', 2, 'sms', '+37499000014', 14, '2026-07-06 06:00:01.594003+00', NULL, 'en', 'Application 100099 is registered. We will answer by 13 July 2026. To follow it, send STATUS.', '{}', 'waiting', NULL, NULL, 1797727922.932902, false, 0, 0),
	(55, 'solar:invited:1000014:2026-07-06:1000011', 'notice', 2, 'sms', '+37499000011', 11, '2026-07-06 06:00:01.594003+00', '2026-07-13 20:00:00+00', 'en', 'Sample 1000014 invites card 1000011 to a solar group. To see the terms and answer, send JOIN by 13 July.', '{}', 'waiting', NULL, NULL, 1797727922.945004, false, 0, 0),
	(56, 'case:100107:33', 'notice', 2, 'sms', '+37499000008', 8, '2026-07-06 06:00:01.650087+00', NULL, 'en', 'Claim 100107 is registered. We will answer by 13 July 2026. To follow it, send STATUS.', '{}', 'waiting', NULL, NULL, 1797727922.973064, false, 0, 0),
	(57, 'adjustment:28', 'notice', 2, 'sms', '+37499000008', 8, '2026-07-06 06:00:01.673803+00', NULL, 'en', 'Card 1000008: we broke a contract procedure and owe you a penalty of 1,832.09 AMD. It will come off your next bill.', '{}', 'waiting', NULL, NULL, 1797727923.000377, false, 0, 0),
	(58, 'bill-issued:2026-06:1000001', 'notice', 3, 'telegram', '7000000101', 1, '2026-07-06 07:00:00.128109+00', '2026-07-13 20:00:00+00', 'en', 'Your electricity bill for June 2026 is 10,211.28 AMD (card 1000001). There is nothing to pay.', '{"buttons":[[["See the bill","cmd:1000001 BILL 2026-06"]],[["Why this amount?","cmd:1000001 WHY 2026-06"]]],"by_sms":["en","Card 1000001: your June electricity bill is 10,211.28 AMD. There is nothing to pay. Send WHY for details."]}', 'waiting', NULL, NULL, 1797727923.147707, false, 0, 0),
	(59, 'bill-issued:2026-06:1000002', 'notice', 3, 'sms', '+37499000002', 2, '2026-07-06 07:00:00.128109+00', '2026-07-13 20:00:00+00', 'hy', 'Քարտ 1000002. հունիսի լույսի հաշիվը՝ 11 765,68 ֏։ Վճարելու գումար չունեք։ Մանրամասն՝ ԻՆՉՈՒ', '{}', 'waiting', NULL, NULL, 1797727923.147847, false, 0, 0),
	(60, 'bill-issued:2026-06:1000003', 'notice', 3, 'sms', '+37499000003', 3, '2026-07-06 07:00:00.128109+00', '2026-07-13 20:00:00+00', 'en', 'Card 1000003: your June electricity bill is 62,633.11 AMD. Balance to pay by 13 July: 342,351.57 AMD. Details: WHY', '{}', 'waiting', NULL, NULL, 1797727923.147894, false, 0, 0),
	(61, 'bill-issued:2026-06:1000004', 'notice', 3, 'sms', '+37499000004', 4, '2026-07-06 07:00:00.128109+00', '2026-07-13 20:00:00+00', 'en', 'Card 1000004: your June electricity bill is 0.00 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727923.147931, false, 0, 0),
	(62, 'bill-issued:2026-06:1000005', 'notice', 3, 'sms', '+37499000005', 5, '2026-07-06 07:00:00.128109+00', '2026-07-13 20:00:00+00', 'en', 'Card 1000005: your June electricity bill is 6,225.97 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727923.147963, false, 0, 0),
	(63, 'bill-issued:2026-06:1000006', 'notice', 3, 'sms', '+37499000006', 6, '2026-07-06 07:00:00.128109+00', '2026-07-13 20:00:00+00', 'en', 'Card 1000006: your June electricity bill is 9,834.41 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727923.147996, false, 0, 0),
	(64, 'bill-issued:2026-06:1000007', 'notice', 3, 'sms', '+37499000007', 7, '2026-07-06 07:00:00.128109+00', '2026-07-13 20:00:00+00', 'en', 'Card 1000007: your June electricity bill is 11,816.40 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727923.148019, false, 0, 0),
	(65, 'bill-issued:2026-06:1000008', 'notice', 3, 'sms', '+37499000008', 8, '2026-07-06 07:00:00.128109+00', '2026-07-13 20:00:00+00', 'en', 'Card 1000008: your June electricity bill is 3,741.76 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727923.148041, false, 0, 0),
	(66, 'bill-issued:2026-06:1000010', 'notice', 3, 'sms', '+37499000010', 10, '2026-07-06 07:00:00.128109+00', '2026-07-13 20:00:00+00', 'en', 'Card 1000010: your June electricity bill is 9,541.68 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727923.148063, false, 0, 0),
	(67, 'bill-issued:2026-06:1000011', 'notice', 3, 'sms', '+37499000011', 11, '2026-07-06 07:00:00.128109+00', '2026-07-13 20:00:00+00', 'en', 'Card 1000011: your June electricity bill is 4,779.28 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727923.148083, false, 0, 0),
	(68, 'bill-issued:2026-06:1000012', 'notice', 3, 'sms', '+37499000012', 12, '2026-07-06 07:00:00.128109+00', '2026-07-13 20:00:00+00', 'en', 'Card 1000012: your June electricity bill is 7,832.88 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727923.148104, false, 0, 0),
	(69, 'bill-issued:2026-06:1000013', 'notice', 3, 'sms', '+37499000013', 13, '2026-07-06 07:00:00.128109+00', '2026-07-13 20:00:00+00', 'en', 'Card 1000013: your June electricity bill is 13,889.68 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727923.148124, false, 0, 0),
	(70, 'bill-issued:2026-06:1000014', 'notice', 3, 'sms', '+37499000014', 14, '2026-07-06 07:00:00.128109+00', '2026-07-13 20:00:00+00', 'en', 'Card 1000014: your June electricity bill is 5,426.48 AMD. There is nothing to pay. Send WHY for details.', '{}', 'waiting', NULL, NULL, 1797727923.148144, false, 0, 0),
	(73, 'code:e15ad1222569c16c3e2022b5', 'code', 0, 'sms', '+37499000004', NULL, '2026-07-06 07:00:00.460734+00', '2026-07-06 07:15:00.460734+00', 'en', 'Code 588470: send payouts to account 2200000000009999. Do not share it with anyone.', '{}', 'waiting', NULL, NULL, 1797727923.492776, false, 0, 0);


INSERT INTO public.paces VALUES
	('sms', 1);


INSERT INTO public.payment_guarantees VALUES
	(1, 3, 'Sample value', '2026-07-06', '2026-12-31', NULL);


INSERT INTO public.payout_notices VALUES
	(1, true),
	(2, true);


INSERT INTO public.payouts VALUES
	(1, 4, 202604, 0, 202505, 202604, 696000, '2026-07-01', '2026-05-04 06:00:00.003403+00', 11500, 800400, '2026-05-06', 'T-1', 'api:key-0018d9ed'),
	(2, 4, 202604, 1, 202505, 202604, 30000, '2026-07-01', '2026-05-06 06:00:01.083226+00', 11500, 34500, NULL, NULL, NULL);


INSERT INTO public.people VALUES
	(1, 'telegram', '7000000101', NULL, 1, '{"step":"cases.filing.take_bill","account_id":1,"data":{},"question":"Let us sort it out. Which bill is wrong? For an older one, write its month.","labels":["June 2026 · 10,211.28 AMD","May 2026 · 10,037.35 AMD","April 2026 · 10,263.44 AMD","Something else"],"values":["2026-06","2026-05","2026-04","other"],"mark":"686eb0fc","expires_at":"2026-07-06T08:00:00.283715+00:00"}', false, false),
	(2, 'sms', '+37499000013', NULL, NULL, '{"step":"readings.dialog.take_numbers","account_id":13,"data":{"draft":{"values":{"day":"2300"},"photo_ids":[],"sights":[],"offered":[]}},"question":"Card 1000013, so far: day 2300. Now send the night reading (T2).","labels":[],"values":[],"mark":"f2300510","expires_at":"2026-07-06T08:00:00.296154+00:00"}', false, false),
	(3, 'sms', '+37499000007', NULL, NULL, '{"step":"cases.filing.take_words","account_id":7,"data":{"kind":"inquiry","about":null,"month":null,"photo_ids":[]},"question":"What would you like to ask? Our staff will answer in writing.","labels":[],"values":[],"mark":"4b4f4bb9","expires_at":"2026-07-06T08:00:00.309395+00:00"}', false, false),
	(4, 'sms', '+37499000002', NULL, NULL, '{"step":"phone.take_number","account_id":2,"data":{},"question":"1000002 քարտի հեռախոսահամարը փոխելու համար գրեք նոր համարը։","labels":[],"values":[],"mark":"abccb09e","expires_at":"2026-07-06T08:00:00.375797+00:00"}', false, false),
	(5, 'sms', '+37499000010', NULL, 10, '{"step":"solar.signing.take_code","account_id":10,"data":{"number":"100081"},"question":"To sign, reply with the code that comes in a separate SMS.","labels":[],"values":[],"mark":"b750fada","expires_at":"2026-07-06T08:00:00.403960+00:00"}', false, false),
	(6, 'sms', '+37499000004', NULL, NULL, '{"step":"solar.payouts.take_code","account_id":4,"data":{"bank":"2200000000009999"},"question":"To have payouts sent to account 2200000000009999, reply with the code that comes in a separate SMS.","labels":[],"values":[],"mark":"dd9f0989","expires_at":"2026-07-06T08:00:00.460734+00:00"}', false, false),
	(7, 'sms', '+37499000005', NULL, NULL, NULL, false, false);


INSERT INTO public.photos VALUES
	(1, 2, '9bf7cbf045f890c3e51ea5238538815f711faa99a1622b0758f332d8984228eb', '2026-03-05 06:00:00.204476+00', 'api:key-0018d9ed', NULL, false, NULL, NULL),
	(2, 1, '9f1240b29d41d2cf4c3eb84261175341e6b9f5380a4052fc64f86212a6ed36ab', '2026-07-06 06:00:01.071329+00', 'api:key-0018d9ed', 1901, true, 'day', NULL);


INSERT INTO public.price_sheets VALUES
	('13e0d625ac0b2603', '[{"starts": "2022-02-01", "kind": "energy", "group": "lv", "over_kwh": null, "up_to_kwh": null, "day": "53.48", "night": "43.48", "source": "A copy of the Commission''s 2026 table", "certainty": "inferred"}]'),
	('64643f6a56f026e8', '[{"starts": "2022-02-01", "kind": "energy", "group": "residential", "over_kwh": null, "up_to_kwh": "200", "day": "46.48", "night": "36.48", "source": "The distributor''s page, citing Decision 478-N", "certainty": "published"}, {"starts": "2022-02-01", "kind": "energy", "group": "residential", "over_kwh": null, "up_to_kwh": "400", "day": "48.48", "night": "38.48", "source": "The distributor''s page, citing Decision 478-N", "certainty": "published"}, {"starts": "2022-02-01", "kind": "energy", "group": "residential", "over_kwh": null, "up_to_kwh": null, "day": "53.48", "night": "43.48", "source": "Press reports", "certainty": "reported"}, {"starts": "2026-01-01", "kind": "distribution", "group": null, "over_kwh": null, "up_to_kwh": null, "day": "10.00", "night": null, "source": "Sample value", "certainty": "operator"}]'),
	('a5dedb597479ef98', '[{"starts": "2022-02-01", "kind": "energy", "group": "residential", "over_kwh": null, "up_to_kwh": "200", "day": "46.48", "night": "36.48", "source": "The distributor''s page, citing Decision 478-N", "certainty": "published"}, {"starts": "2022-02-01", "kind": "energy", "group": "residential", "over_kwh": null, "up_to_kwh": "400", "day": "48.48", "night": "38.48", "source": "The distributor''s page, citing Decision 478-N", "certainty": "published"}, {"starts": "2022-02-01", "kind": "energy", "group": "residential", "over_kwh": null, "up_to_kwh": null, "day": "53.48", "night": "43.48", "source": "Press reports", "certainty": "reported"}]'),
	('c16002bef4e5fa76', '[{"starts": "2022-02-01", "kind": "energy", "group": "vulnerable", "over_kwh": null, "up_to_kwh": null, "day": "29.99", "night": "19.99", "source": "The distributor''s page, citing Decision 478-N", "certainty": "published"}]');


INSERT INTO public.quantities VALUES
	(1, 13, 202603, 190000, 95000, NULL, NULL, '2026-04-05 06:00:00.167997+00', 'api:key-0018d9ed');


INSERT INTO public.reading_photos VALUES
	(97, 2);


INSERT INTO public.reading_reviews VALUES
	(94, false, 'A digit too many', '2026-07-06 06:00:00.124446+00', 'api:key-0018d9ed'),
	(95, true, '', '2026-07-06 06:00:00.253629+00', 'api:key-0018d9ed');


INSERT INTO public.readings VALUES
	(1, 9, 9, '2026-01-01', 0, 0, NULL, NULL, 'distributor', NULL, '2026-01-01 06:00:00.214618+00', 'api:key-0018d9ed'),
	(2, 1, 1, '2026-01-01', 1001000, 1001000, NULL, NULL, 'distributor', NULL, '2026-01-01 06:00:01.820479+00', 'api:key-0018d9ed'),
	(3, 2, 2, '2026-01-01', 1001000, 1001000, NULL, NULL, 'distributor', NULL, '2026-01-01 06:00:01.820479+00', 'api:key-0018d9ed'),
	(4, 3, 3, '2026-01-01', 1001000, NULL, NULL, NULL, 'distributor', NULL, '2026-01-01 06:00:01.820479+00', 'api:key-0018d9ed'),
	(5, 4, 4, '2026-01-01', 1001000, 1001000, 1001000, 1000000, 'distributor', NULL, '2026-01-01 06:00:01.820479+00', 'api:key-0018d9ed'),
	(6, 5, 5, '2026-01-01', 1001000, 1001000, 1001000, 1000000, 'distributor', NULL, '2026-01-01 06:00:01.820479+00', 'api:key-0018d9ed'),
	(7, 6, 6, '2026-01-01', 1001000, 1001000, NULL, NULL, 'distributor', NULL, '2026-01-01 06:00:01.820479+00', 'api:key-0018d9ed'),
	(8, 7, 7, '2026-01-01', 1001000, 1001000, NULL, NULL, 'distributor', NULL, '2026-01-01 06:00:01.820479+00', 'api:key-0018d9ed'),
	(9, 8, 8, '2026-01-01', 1001000, 1001000, NULL, NULL, 'distributor', NULL, '2026-01-01 06:00:01.820479+00', 'api:key-0018d9ed'),
	(10, 10, 10, '2026-01-01', 1001000, 1001000, NULL, NULL, 'distributor', NULL, '2026-01-01 06:00:01.820479+00', 'api:key-0018d9ed'),
	(11, 11, 11, '2026-01-01', 1001000, 1001000, NULL, NULL, 'distributor', NULL, '2026-01-01 06:00:01.820479+00', 'api:key-0018d9ed'),
	(12, 12, 12, '2026-01-01', 1001000, 1001000, NULL, NULL, 'distributor', NULL, '2026-01-01 06:00:01.820479+00', 'api:key-0018d9ed'),
	(13, 13, 13, '2026-01-01', 1001000, 1001000, NULL, NULL, 'distributor', NULL, '2026-01-01 06:00:01.820479+00', 'api:key-0018d9ed'),
	(14, 14, 14, '2026-01-01', 1001000, 1001000, NULL, NULL, 'distributor', NULL, '2026-01-01 06:00:01.820479+00', 'api:key-0018d9ed'),
	(15, 1, 1, '2026-02-01', 1144000, 1074000, NULL, NULL, 'distributor', NULL, '2026-02-02 06:00:00.003723+00', 'api:key-0018d9ed'),
	(16, 2, 2, '2026-02-01', 1184000, 1064000, NULL, NULL, 'distributor', NULL, '2026-02-02 06:00:00.003723+00', 'api:key-0018d9ed'),
	(17, 3, 3, '2026-02-01', 1044000, NULL, NULL, NULL, 'distributor', NULL, '2026-02-02 06:00:00.003723+00', 'api:key-0018d9ed'),
	(18, 4, 4, '2026-02-01', 1104000, 1054000, 1324000, 1000000, 'distributor', NULL, '2026-02-02 06:00:00.003723+00', 'api:key-0018d9ed'),
	(19, 5, 5, '2026-02-01', 1124000, 1084000, 1264000, 1000000, 'distributor', NULL, '2026-02-02 06:00:00.003723+00', 'api:key-0018d9ed'),
	(20, 6, 6, '2026-02-01', 1314000, 1024000, NULL, NULL, 'distributor', NULL, '2026-02-02 06:00:00.003723+00', 'api:key-0018d9ed'),
	(21, 7, 7, '2026-02-01', 1039000, 1274000, NULL, NULL, 'distributor', NULL, '2026-02-02 06:00:00.003723+00', 'api:key-0018d9ed'),
	(22, 8, 8, '2026-02-01', 1094000, 1034000, NULL, NULL, 'distributor', NULL, '2026-02-02 06:00:00.003723+00', 'api:key-0018d9ed'),
	(23, 10, 10, '2026-02-01', 1154000, 1044000, NULL, NULL, 'distributor', NULL, '2026-02-02 06:00:00.003723+00', 'api:key-0018d9ed'),
	(24, 11, 11, '2026-02-01', 1064000, 1029000, NULL, NULL, 'distributor', NULL, '2026-02-02 06:00:00.003723+00', 'api:key-0018d9ed'),
	(25, 12, 12, '2026-02-01', 1114000, 1049000, NULL, NULL, 'distributor', NULL, '2026-02-02 06:00:00.003723+00', 'api:key-0018d9ed'),
	(26, 13, 13, '2026-02-01', 1204000, 1094000, NULL, NULL, 'distributor', NULL, '2026-02-02 06:00:00.003723+00', 'api:key-0018d9ed'),
	(27, 14, 14, '2026-02-01', 1074000, 1034000, NULL, NULL, 'distributor', NULL, '2026-02-02 06:00:00.003723+00', 'api:key-0018d9ed'),
	(28, 1, 1, '2026-03-01', 1289000, 1149000, NULL, NULL, 'distributor', NULL, '2026-03-02 06:00:00.008863+00', 'api:key-0018d9ed'),
	(29, 2, 2, '2026-03-01', 1369000, 1129000, NULL, NULL, 'distributor', NULL, '2026-03-02 06:00:00.008863+00', 'api:key-0018d9ed'),
	(30, 3, 3, '2026-03-01', 1089000, NULL, NULL, NULL, 'distributor', NULL, '2026-03-02 06:00:00.008863+00', 'api:key-0018d9ed'),
	(31, 4, 4, '2026-03-01', 1209000, 1109000, 1649000, 1000000, 'distributor', NULL, '2026-03-02 06:00:00.008863+00', 'api:key-0018d9ed'),
	(32, 5, 5, '2026-03-01', 1249000, 1169000, 1529000, 1000000, 'distributor', NULL, '2026-03-02 06:00:00.008863+00', 'api:key-0018d9ed'),
	(33, 6, 6, '2026-03-01', 1629000, 1049000, NULL, NULL, 'distributor', NULL, '2026-03-02 06:00:00.008863+00', 'api:key-0018d9ed'),
	(34, 7, 7, '2026-03-01', 1079000, 1549000, NULL, NULL, 'distributor', NULL, '2026-03-02 06:00:00.008863+00', 'api:key-0018d9ed'),
	(35, 8, 8, '2026-03-01', 1189000, 1069000, NULL, NULL, 'distributor', NULL, '2026-03-02 06:00:00.008863+00', 'api:key-0018d9ed'),
	(36, 10, 10, '2026-03-01', 1309000, 1089000, NULL, NULL, 'distributor', NULL, '2026-03-02 06:00:00.008863+00', 'api:key-0018d9ed'),
	(37, 12, 12, '2026-03-01', 1229000, 1099000, NULL, NULL, 'distributor', NULL, '2026-03-02 06:00:00.008863+00', 'api:key-0018d9ed'),
	(38, 13, 13, '2026-03-01', 1409000, 1189000, NULL, NULL, 'distributor', NULL, '2026-03-02 06:00:00.008863+00', 'api:key-0018d9ed'),
	(39, 14, 14, '2026-03-01', 1149000, 1069000, NULL, NULL, 'distributor', NULL, '2026-03-02 06:00:00.008863+00', 'api:key-0018d9ed'),
	(40, 2, 2, '2026-03-01', 1300000, 1129000, NULL, NULL, 'staff', NULL, '2026-03-05 06:00:00.436996+00', 'api:key-0018d9ed'),
	(41, 1, 1, '2026-04-01', 1436000, 1226000, NULL, NULL, 'distributor', NULL, '2026-04-02 06:00:00.005143+00', 'api:key-0018d9ed'),
	(42, 3, 3, '2026-04-01', 1136000, NULL, NULL, NULL, 'distributor', NULL, '2026-04-02 06:00:00.005143+00', 'api:key-0018d9ed'),
	(43, 4, 4, '2026-04-01', 1316000, 1166000, 1976000, 1000000, 'distributor', NULL, '2026-04-02 06:00:00.005143+00', 'api:key-0018d9ed'),
	(44, 5, 5, '2026-04-01', 1376000, 1256000, 1796000, 1000000, 'distributor', NULL, '2026-04-02 06:00:00.005143+00', 'api:key-0018d9ed'),
	(45, 6, 6, '2026-04-01', 1946000, 1076000, NULL, NULL, 'distributor', NULL, '2026-04-02 06:00:00.005143+00', 'api:key-0018d9ed'),
	(46, 7, 7, '2026-04-01', 1121000, 1826000, NULL, NULL, 'distributor', NULL, '2026-04-02 06:00:00.005143+00', 'api:key-0018d9ed'),
	(47, 8, 8, '2026-04-01', 1286000, 1106000, NULL, NULL, 'distributor', NULL, '2026-04-02 06:00:00.005143+00', 'api:key-0018d9ed'),
	(48, 10, 10, '2026-04-01', 1466000, 1136000, NULL, NULL, 'distributor', NULL, '2026-04-02 06:00:00.005143+00', 'api:key-0018d9ed'),
	(49, 12, 12, '2026-04-01', 1346000, 1151000, NULL, NULL, 'distributor', NULL, '2026-04-02 06:00:00.005143+00', 'api:key-0018d9ed'),
	(50, 13, 13, '2026-04-01', 1616000, 1286000, NULL, NULL, 'distributor', NULL, '2026-04-02 06:00:00.005143+00', 'api:key-0018d9ed'),
	(51, 14, 14, '2026-04-01', 1226000, 1106000, NULL, NULL, 'distributor', NULL, '2026-04-02 06:00:00.005143+00', 'api:key-0018d9ed'),
	(52, 2, 2, '2026-04-01', 1556000, 1196000, NULL, NULL, 'distributor', NULL, '2026-04-02 06:00:00.005143+00', 'api:key-0018d9ed'),
	(53, 11, 11, '2026-04-01', 1196000, 1091000, NULL, NULL, 'distributor', NULL, '2026-04-02 06:00:00.005143+00', 'api:key-0018d9ed'),
	(54, 6, 6, '2026-04-01', 1901000, 1076000, NULL, NULL, 'staff', NULL, '2026-04-05 06:00:00.20968+00', 'api:key-0018d9ed'),
	(55, 1, 1, '2026-05-01', 1585000, 1305000, NULL, NULL, 'distributor', NULL, '2026-05-02 06:00:00.006833+00', 'api:key-0018d9ed'),
	(56, 2, 2, '2026-05-01', 1745000, 1265000, NULL, NULL, 'distributor', NULL, '2026-05-02 06:00:00.006833+00', 'api:key-0018d9ed'),
	(57, 3, 3, '2026-05-01', 1185000, NULL, NULL, NULL, 'distributor', NULL, '2026-05-02 06:00:00.006833+00', 'api:key-0018d9ed'),
	(58, 4, 4, '2026-05-01', 1425000, 1225000, 2305000, 1000000, 'distributor', NULL, '2026-05-02 06:00:00.006833+00', 'api:key-0018d9ed'),
	(59, 5, 5, '2026-05-01', 1505000, 1345000, 2065000, 1000000, 'distributor', NULL, '2026-05-02 06:00:00.006833+00', 'api:key-0018d9ed'),
	(60, 7, 7, '2026-05-01', 1165000, 2105000, NULL, NULL, 'distributor', NULL, '2026-05-02 06:00:00.006833+00', 'api:key-0018d9ed'),
	(61, 8, 8, '2026-05-01', 1385000, 1145000, NULL, NULL, 'distributor', NULL, '2026-05-02 06:00:00.006833+00', 'api:key-0018d9ed'),
	(62, 10, 10, '2026-05-01', 1625000, 1185000, NULL, NULL, 'distributor', NULL, '2026-05-02 06:00:00.006833+00', 'api:key-0018d9ed'),
	(63, 11, 11, '2026-05-01', 1265000, 1125000, NULL, NULL, 'distributor', NULL, '2026-05-02 06:00:00.006833+00', 'api:key-0018d9ed'),
	(64, 12, 12, '2026-05-01', 1465000, 1205000, NULL, NULL, 'distributor', NULL, '2026-05-02 06:00:00.006833+00', 'api:key-0018d9ed'),
	(65, 13, 13, '2026-05-01', 1825000, 1385000, NULL, NULL, 'distributor', NULL, '2026-05-02 06:00:00.006833+00', 'api:key-0018d9ed'),
	(66, 14, 14, '2026-05-01', 1305000, 1145000, NULL, NULL, 'distributor', NULL, '2026-05-02 06:00:00.006833+00', 'api:key-0018d9ed'),
	(67, 6, 6, '2026-05-01', 2265000, 1105000, NULL, NULL, 'distributor', NULL, '2026-05-02 06:00:00.006833+00', 'api:key-0018d9ed'),
	(68, 4, 4, '2026-05-01', 1425000, 1225000, 2335000, 1000000, 'staff', NULL, '2026-05-06 06:00:01.083226+00', 'api:key-0018d9ed'),
	(69, 1, 1, '2026-06-01', 1736000, 1386000, NULL, NULL, 'distributor', NULL, '2026-06-02 06:00:00.011215+00', 'api:key-0018d9ed'),
	(70, 2, 2, '2026-06-01', 1936000, 1336000, NULL, NULL, 'distributor', NULL, '2026-06-02 06:00:00.011215+00', 'api:key-0018d9ed'),
	(71, 3, 3, '2026-06-01', 1236000, NULL, NULL, NULL, 'distributor', NULL, '2026-06-02 06:00:00.011215+00', 'api:key-0018d9ed'),
	(72, 4, 4, '2026-06-01', 1536000, 1286000, 2636000, 1000000, 'distributor', NULL, '2026-06-02 06:00:00.011215+00', 'api:key-0018d9ed'),
	(73, 5, 5, '2026-06-01', 1636000, 1436000, 2336000, 1000000, 'distributor', NULL, '2026-06-02 06:00:00.011215+00', 'api:key-0018d9ed'),
	(74, 6, 6, '2026-06-01', 2586000, 1136000, NULL, NULL, 'distributor', NULL, '2026-06-02 06:00:00.011215+00', 'api:key-0018d9ed'),
	(75, 7, 7, '2026-06-01', 1211000, 2386000, NULL, NULL, 'distributor', NULL, '2026-06-02 06:00:00.011215+00', 'api:key-0018d9ed'),
	(76, 8, 8, '2026-06-01', 1486000, 1186000, NULL, NULL, 'distributor', NULL, '2026-06-02 06:00:00.011215+00', 'api:key-0018d9ed'),
	(77, 10, 10, '2026-06-01', 1786000, 1236000, NULL, NULL, 'distributor', NULL, '2026-06-02 06:00:00.011215+00', 'api:key-0018d9ed'),
	(78, 11, 11, '2026-06-01', 1336000, 1161000, NULL, NULL, 'distributor', NULL, '2026-06-02 06:00:00.011215+00', 'api:key-0018d9ed'),
	(79, 12, 12, '2026-06-01', 1586000, 1261000, NULL, NULL, 'distributor', NULL, '2026-06-02 06:00:00.011215+00', 'api:key-0018d9ed'),
	(80, 13, 13, '2026-06-01', 2036000, 1486000, NULL, NULL, 'distributor', NULL, '2026-06-02 06:00:00.011215+00', 'api:key-0018d9ed'),
	(81, 14, 14, '2026-06-01', 1386000, 1186000, NULL, NULL, 'distributor', NULL, '2026-06-02 06:00:00.011215+00', 'api:key-0018d9ed'),
	(82, 1, 1, '2026-07-01', 1889000, 1469000, NULL, NULL, 'distributor', NULL, '2026-07-02 06:00:00.006146+00', 'api:key-0018d9ed'),
	(83, 2, 2, '2026-07-01', 2129000, 1409000, NULL, NULL, 'distributor', NULL, '2026-07-02 06:00:00.006146+00', 'api:key-0018d9ed'),
	(84, 3, 3, '2026-07-01', 1289000, NULL, NULL, NULL, 'distributor', NULL, '2026-07-02 06:00:00.006146+00', 'api:key-0018d9ed'),
	(85, 4, 4, '2026-07-01', 1649000, 1349000, 2969000, 1000000, 'distributor', NULL, '2026-07-02 06:00:00.006146+00', 'api:key-0018d9ed'),
	(86, 5, 5, '2026-07-01', 1769000, 1529000, 2609000, 1000000, 'distributor', NULL, '2026-07-02 06:00:00.006146+00', 'api:key-0018d9ed'),
	(87, 6, 6, '2026-07-01', 2909000, 1169000, NULL, NULL, 'distributor', NULL, '2026-07-02 06:00:00.006146+00', 'api:key-0018d9ed'),
	(88, 7, 7, '2026-07-01', 1259000, 2669000, NULL, NULL, 'distributor', NULL, '2026-07-02 06:00:00.006146+00', 'api:key-0018d9ed'),
	(89, 10, 10, '2026-07-01', 1949000, 1289000, NULL, NULL, 'distributor', NULL, '2026-07-02 06:00:00.006146+00', 'api:key-0018d9ed'),
	(90, 11, 11, '2026-07-01', 1409000, 1199000, NULL, NULL, 'distributor', NULL, '2026-07-02 06:00:00.006146+00', 'api:key-0018d9ed'),
	(91, 12, 12, '2026-07-01', 1709000, 1319000, NULL, NULL, 'distributor', NULL, '2026-07-02 06:00:00.006146+00', 'api:key-0018d9ed'),
	(92, 13, 13, '2026-07-01', 2249000, 1589000, NULL, NULL, 'distributor', NULL, '2026-07-02 06:00:00.006146+00', 'api:key-0018d9ed'),
	(93, 14, 14, '2026-07-01', 1469000, 1229000, NULL, NULL, 'distributor', NULL, '2026-07-02 06:00:00.006146+00', 'api:key-0018d9ed'),
	(94, 14, 14, '2026-07-06', 91000000, 1229000, NULL, NULL, 'customer', 'high', '2026-07-06 06:00:00.071441+00', 'api:key-0018d9ed'),
	(95, 14, 14, '2026-07-06', 4000000, 1229000, NULL, NULL, 'customer', 'high', '2026-07-06 06:00:00.185443+00', 'api:key-0018d9ed'),
	(96, 8, 8, '2026-07-06', 900000, 900000, NULL, NULL, 'customer', 'lower', '2026-07-06 06:00:00.285435+00', 'api:key-0018d9ed'),
	(97, 1, 1, '2026-07-06', 1901000, 1481000, NULL, NULL, 'customer', NULL, '2026-07-06 06:00:01.175403+00', 'api:key-0018d9ed'),
	(98, 12, 12, '2026-07-06', 1709000, 1319000, NULL, NULL, 'staff', NULL, '2026-07-06 06:00:01.220823+00', 'api:key-0018d9ed'),
	(99, 12, 15, '2026-07-06', 0, 0, NULL, NULL, 'staff', NULL, '2026-07-06 06:00:01.220823+00', 'api:key-0018d9ed');


INSERT INTO public.recalculations VALUES
	(1, 3, 'act 1', '2026-03-05', 40000, 0, 0, 0, 0, '94.2', '[{"name":"chose_memory","provision":"94(2)","values":{}},{"name":"recalc_memory","provision":"94(2)","values":{"memory":"140","metered":"100"}},{"name":"recalc_add","provision":"94(2)","values":{"kwh":"40"}}]', '', '2026-03-05 06:00:00.729833+00', 'api:key-0018d9ed');


INSERT INTO public.rechecks VALUES
	(2, 3, 'tariff');


INSERT INTO public.repayment_schedules VALUES
	(1, 3, '2026-07-06', 122, '[{"day":"2026-08-01","amount":"50000"},{"day":"2026-09-01","amount":"50000"}]', NULL);


INSERT INTO public.revisions VALUES
	(1, 2, 202602, 'case:100016', '2026-03-05 06:00:00.436996+00', 'api:key-0018d9ed', 'residential', 2, 1000, 0, false, NULL, 'read', 116000, 65000, 0, 0, 116000, 65000, 0, 0, 0, 776288, 0, 1300000, 1129000, NULL, NULL, 'a5dedb597479ef98', '[[["",6,[0,1],[[1184000,1064000],"2026-02-01","distributor",16,null],[[1300000,1129000],"2026-03-01","staff",40,null]]],[],[]]'),
	(2, 13, 202603, 'quantity', '2026-04-05 06:00:00.167997+00', 'api:key-0018d9ed', 'residential', 2, 1000, 0, false, NULL, 'read', 190000, 95000, 0, 0, 190000, 95000, 0, 0, 0, 1286680, 0, NULL, NULL, NULL, NULL, 'a5dedb597479ef98', '[[],[],[]]'),
	(3, 5, 202603, 'group', '2026-04-05 06:00:00.20968+00', 'api:key-0018d9ed', 'residential', 2, 1000, 0, false, 5, 'read', 127000, 87000, 267000, 0, 50109, 87000, 0, 0, 0, 550283, 0, 1376000, 1256000, 1796000, 1000000, 'a5dedb597479ef98', '[[["",6,[0,1,2,3],[[1249000,1169000,1529000,1000000],"2026-03-01","distributor",32,null],[[1376000,1256000,1796000,1000000],"2026-04-01","distributor",44,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"214","day":"127","night":"87"}},{"name":"netting_own_export","provision":"88.9","values":{"kwh":"267","day":"267","night":"0"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"137.109","day":"50.109","night":"87"}}],[]]'),
	(4, 6, 202603, 'reading:54', '2026-04-05 06:00:00.20968+00', 'api:key-0018d9ed', 'residential', 2, 1000, 0, false, 5, 'read', 272000, 27000, 0, 0, 107320, 27000, 0, 0, 0, 597319, 164680, 1901000, 1076000, NULL, NULL, '64643f6a56f026e8', '[[["",6,[0,1],[[1629000,1049000],"2026-03-01","distributor",33,null],[[1901000,1076000],"2026-04-01","staff",54,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"299","day":"272","night":"27"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"134.32","day":"107.32","night":"27"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"164.68","day":"164.68","night":"0"}}],[164680,0]]'),
	(5, 7, 202603, 'group', '2026-04-05 06:00:00.20968+00', 'api:key-0018d9ed', 'residential', 2, 1000, 0, false, 5, 'read', 42000, 277000, 0, 0, 16571, 277000, 0, 0, 0, 1146232, 25429, 1121000, 1826000, NULL, NULL, '64643f6a56f026e8', '[[["",6,[0,1],[[1079000,1549000],"2026-03-01","distributor",34,null],[[1121000,1826000],"2026-04-01","distributor",46,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"319","day":"42","night":"277"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"293.571","day":"16.571","night":"277"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"25.429","day":"25.429","night":"0"}}],[25429,0]]'),
	(6, 4, 202604, 'reading:68', '2026-05-06 06:00:01.083226+00', 'api:key-0018d9ed', 'residential', 2, 1000, 0, false, 4, 'read', 109000, 59000, 359000, 0, 0, 0, 0, 0, 726000, 0, 0, 1425000, 1225000, 2335000, 1000000, 'a5dedb597479ef98', '[[["",6,[0,1,2,3],[[1316000,1166000,1976000,1000000],"2026-04-01","distributor",43,null],[[1425000,1225000,2335000,1000000],"2026-05-01","staff",68,null]]],[{"name":"netting_carried","provision":"88.18","values":{"kwh":"535","day":"535","night":"0"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"day","exported":"359","imported":"109","flow":"250"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"night","exported":"0","imported":"59","flow":"-59"}},{"name":"netting_covered","provision":"88.18","values":{}},{"name":"netting_settled","provision":"88.24","values":{"kwh":"726","day":"726","night":"0"}}],[]]');


INSERT INTO public.sign_in_attempts VALUES
	(1, '69521ec77fa92d7ae1d00ba76749dd5af23307db104b2a273daa778ff1b2a553', '127.0.0.1', '2026-07-06 07:00:00.527572+00');


INSERT INTO public.staff VALUES
	(1, 'Անի', 'անի', 'agent', true, '$argon2id$v=19$m=65536,t=3,p=4$GNjxccsX8654YfRZ27Jfgg$Da09NAgI7EMqjFGNzEphnou2S/h6JAOCcRGvfjQc69E', '2026-01-01 06:00:00.898219+00'),
	(2, 'Lilit', 'lilit', 'supervisor', true, '$argon2id$v=19$m=65536,t=3,p=4$1sr6vdL47XoAr6jLwPXzkg$c6iDjBNLUj8DQ3hCw+JLhXcZs0ttJapnBrgPs0rYQT8', '2026-01-01 06:00:01.366912+00'),
	(3, 'Aram', 'aram', 'admin', true, '$argon2id$v=19$m=65536,t=3,p=4$2DD2SVZOXu9W4OF2qY56EQ$pljdQiNwcPx3riyMAbT9qu3INXJJBXHzS46W7V+J4A0', '2026-01-01 06:00:01.761869+00');


INSERT INTO public.staff_alerts VALUES
	(1, 'case-message:6', '2026-03-05 06:00:00.391573+00', '{"hy":"Դիմում-բողոք № 100016. սպառողը նոր հաղորդագրություն է գրել։","en":"Claim 100016: the customer has written."}', 1, 'agent', 2, 1, '2026-03-05 06:00:00.436996+00', 'api:key-0018d9ed'),
	(2, 'case-supervisor:100032', '2026-03-05 06:00:00.61947+00', '{"hy":"Դիմում-բողոք № 100032. սպառողը խնդրում է ղեկավարի միջամտությունը։","en":"Claim 100032: the customer asks for a supervisor."}', NULL, 'supervisor', 1, 3, '2026-03-05 06:00:00.680048+00', 'api:key-0018d9ed'),
	(3, 'case-escalated:18', '2026-03-05 06:00:00.834236+00', '{"hy":"Առարկություն № 100040. փոխանցվել է ղեկավարին։ Պատճառը՝ A large sum","en":"Objection 100040 was passed to supervisors: A large sum"}', NULL, 'supervisor', 3, 4, '2026-04-05 06:00:00.144208+00', 'api:key-0018d9ed'),
	(4, 'case-deadline:100040:overdue:2026-03-17', '2026-03-25 06:00:00.05265+00', '{"hy":"Առարկություն № 100040. ժամկետը լրացել է մարտի 17-ին, իսկ գործը դեռ բաց է։","en":"Objection 100040 missed its deadline of 17 March and is still open."}', NULL, 'supervisor', 3, 4, '2026-04-05 06:00:00.144208+00', 'api:key-0018d9ed'),
	(5, 'payouts-late:2026-07-01', '2026-07-06 07:00:00.244884+00', '{"hy":"2026 թ. հուլիսի 6-ի դրությամբ ԻԷԱ-ների 1 հատուցում նշված չէ որպես վճարված, իսկ ժամկետը լրացել է 2026 թ. հուլիսի 1-ին (կետ 88.25)։","en":"As of 6 July 2026, 1 payout to an APP is past its day, 1 July 2026, and not marked as paid (§88.25)."}', NULL, 'supervisor', NULL, NULL, NULL, NULL);


INSERT INTO public.staff_sessions VALUES
	('be4837d3dcacbe077785e826a41c98d980a3a38399db9f9cb918201188495331', 3, '2026-07-06 19:00:01.983532+00');


INSERT INTO public.tampering_penalties VALUES
	(1, 3, 1, 'customer', 'agreed', 1069600, 'The seal was cut.', '2026-03-05 06:00:00.763272+00');


INSERT INTO public.tariffs VALUES
	(1, 1, '2026-01-01', 'distribution', NULL, NULL, 10000, NULL, 'Sample value', '2026-01-01 06:00:00.132137+00', 'api:key-0018d9ed'),
	(2, 1, '2025-05-01', 'surplus', NULL, NULL, 11500, NULL, 'Sample value', '2026-01-01 06:00:00.132137+00', 'api:key-0018d9ed'),
	(3, 2, '2026-06-01', 'energy', 'lv', NULL, 50000, 40000, NULL, '2026-07-06 07:00:00.268229+00', 'system:luys');


INSERT INTO public.upload_parts VALUES
	('bb76ea465ae3355db99ddd56ad3983fe', 0, '\x646174652c776f726b696e670a323032362d30392d32322c6e6f0a', '2026-07-06 07:00:00.521627+00', 'operator:command-line');


SELECT pg_catalog.setval('public.accounts_id_seq', 14, true);


SELECT pg_catalog.setval('public.adjustments_id_seq', 28, true);


SELECT pg_catalog.setval('public.allowance_uses_id_seq', 7, true);


SELECT pg_catalog.setval('public.api_keys_id_seq', 3, true);


SELECT pg_catalog.setval('public.application_points_id_seq', 1, true);


SELECT pg_catalog.setval('public.audit_events_id_seq', 82, true);


SELECT pg_catalog.setval('public.bank_accounts_id_seq', 1, true);


SELECT pg_catalog.setval('public.bills_id_seq', 78, true);


SELECT pg_catalog.setval('public.case_events_id_seq', 33, true);


SELECT pg_catalog.setval('public.cases_id_seq', 10, true);


SELECT pg_catalog.setval('public.inbox_id_seq', 3, true);


SELECT pg_catalog.setval('public.ledger_id_seq', 145, true);


SELECT pg_catalog.setval('public.memberships_id_seq', 5, true);


SELECT pg_catalog.setval('public.meters_id_seq', 15, true);


SELECT pg_catalog.setval('public.options_id_seq', 2, true);


SELECT pg_catalog.setval('public.outbox_id_seq', 73, true);


SELECT pg_catalog.setval('public.payment_guarantees_id_seq', 1, true);


SELECT pg_catalog.setval('public.payouts_id_seq', 2, true);


SELECT pg_catalog.setval('public.people_id_seq', 7, true);


SELECT pg_catalog.setval('public.photos_id_seq', 2, true);


SELECT pg_catalog.setval('public.quantities_id_seq', 1, true);


SELECT pg_catalog.setval('public.readings_id_seq', 99, true);


SELECT pg_catalog.setval('public.recalculations_id_seq', 1, true);


SELECT pg_catalog.setval('public.rechecks_id_seq', 2, true);


SELECT pg_catalog.setval('public.repayment_schedules_id_seq', 1, true);


SELECT pg_catalog.setval('public.revisions_id_seq', 6, true);


SELECT pg_catalog.setval('public.sign_in_attempts_id_seq', 2, true);


SELECT pg_catalog.setval('public.staff_alerts_id_seq', 5, true);


SELECT pg_catalog.setval('public.staff_id_seq', 3, true);


SELECT pg_catalog.setval('public.tampering_penalties_id_seq', 1, true);


SELECT pg_catalog.setval('public.tariffs_id_seq', 3, true);


ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);


ALTER TABLE ONLY public.account_words
    ADD CONSTRAINT pk_account_words PRIMARY KEY (word, account_id, all_words);


ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT pk_accounts PRIMARY KEY (id);


ALTER TABLE ONLY public.adjustments
    ADD CONSTRAINT pk_adjustments PRIMARY KEY (id);


ALTER TABLE ONLY public.allowance_uses
    ADD CONSTRAINT pk_allowance_uses PRIMARY KEY (id);


ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT pk_api_keys PRIMARY KEY (id);


ALTER TABLE ONLY public.api_requests
    ADD CONSTRAINT pk_api_requests PRIMARY KEY (actor, key);


ALTER TABLE ONLY public.application_points
    ADD CONSTRAINT pk_application_points PRIMARY KEY (id);


ALTER TABLE ONLY public.applications
    ADD CONSTRAINT pk_applications PRIMARY KEY (case_id);


ALTER TABLE ONLY public.audit_events
    ADD CONSTRAINT pk_audit_events PRIMARY KEY (id);


ALTER TABLE ONLY public.bank_accounts
    ADD CONSTRAINT pk_bank_accounts PRIMARY KEY (id);


ALTER TABLE ONLY public.bill_lines
    ADD CONSTRAINT pk_bill_lines PRIMARY KEY (account_id, month, "position");


ALTER TABLE ONLY public.bills
    ADD CONSTRAINT pk_bills PRIMARY KEY (id);


ALTER TABLE ONLY public.calendar_overrides
    ADD CONSTRAINT pk_calendar_overrides PRIMARY KEY (day);


ALTER TABLE ONLY public.case_events
    ADD CONSTRAINT pk_case_events PRIMARY KEY (id);


ALTER TABLE ONLY public.case_photos
    ADD CONSTRAINT pk_case_photos PRIMARY KEY (event_id, photo_id);


ALTER TABLE ONLY public.cases
    ADD CONSTRAINT pk_cases PRIMARY KEY (id);


ALTER TABLE ONLY public.codes
    ADD CONSTRAINT pk_codes PRIMARY KEY (digest);


ALTER TABLE ONLY public.document_links
    ADD CONSTRAINT pk_document_links PRIMARY KEY (digest);


ALTER TABLE ONLY public.held_bills
    ADD CONSTRAINT pk_held_bills PRIMARY KEY (account_id);


ALTER TABLE ONLY public.held_readings
    ADD CONSTRAINT pk_held_readings PRIMARY KEY (reading_id);


ALTER TABLE ONLY public.inbox
    ADD CONSTRAINT pk_inbox PRIMARY KEY (id);


ALTER TABLE ONLY public.job_passes
    ADD CONSTRAINT pk_job_passes PRIMARY KEY (name);


ALTER TABLE ONLY public.leases
    ADD CONSTRAINT pk_leases PRIMARY KEY (name);


ALTER TABLE ONLY public.ledger
    ADD CONSTRAINT pk_ledger PRIMARY KEY (id);


ALTER TABLE ONLY public.links
    ADD CONSTRAINT pk_links PRIMARY KEY (person_id, account_id);


ALTER TABLE ONLY public.memberships
    ADD CONSTRAINT pk_memberships PRIMARY KEY (id);


ALTER TABLE ONLY public.meters
    ADD CONSTRAINT pk_meters PRIMARY KEY (id);


ALTER TABLE ONLY public.options
    ADD CONSTRAINT pk_options PRIMARY KEY (id);


ALTER TABLE ONLY public.outbox
    ADD CONSTRAINT pk_outbox PRIMARY KEY (id);


ALTER TABLE ONLY public.paces
    ADD CONSTRAINT pk_paces PRIMARY KEY (name);


ALTER TABLE ONLY public.payment_guarantees
    ADD CONSTRAINT pk_payment_guarantees PRIMARY KEY (id);


ALTER TABLE ONLY public.payout_notices
    ADD CONSTRAINT pk_payout_notices PRIMARY KEY (payout_id);


ALTER TABLE ONLY public.payouts
    ADD CONSTRAINT pk_payouts PRIMARY KEY (id);


ALTER TABLE ONLY public.people
    ADD CONSTRAINT pk_people PRIMARY KEY (id);


ALTER TABLE ONLY public.photos
    ADD CONSTRAINT pk_photos PRIMARY KEY (id);


ALTER TABLE ONLY public.price_sheets
    ADD CONSTRAINT pk_price_sheets PRIMARY KEY (digest);


ALTER TABLE ONLY public.quantities
    ADD CONSTRAINT pk_quantities PRIMARY KEY (id);


ALTER TABLE ONLY public.reading_photos
    ADD CONSTRAINT pk_reading_photos PRIMARY KEY (reading_id, photo_id);


ALTER TABLE ONLY public.reading_reviews
    ADD CONSTRAINT pk_reading_reviews PRIMARY KEY (reading_id);


ALTER TABLE ONLY public.readings
    ADD CONSTRAINT pk_readings PRIMARY KEY (id);


ALTER TABLE ONLY public.recalculations
    ADD CONSTRAINT pk_recalculations PRIMARY KEY (id);


ALTER TABLE ONLY public.rechecks
    ADD CONSTRAINT pk_rechecks PRIMARY KEY (id);


ALTER TABLE ONLY public.repayment_schedules
    ADD CONSTRAINT pk_repayment_schedules PRIMARY KEY (id);


ALTER TABLE ONLY public.revisions
    ADD CONSTRAINT pk_revisions PRIMARY KEY (id);


ALTER TABLE ONLY public.sign_in_attempts
    ADD CONSTRAINT pk_sign_in_attempts PRIMARY KEY (id);


ALTER TABLE ONLY public.staff
    ADD CONSTRAINT pk_staff PRIMARY KEY (id);


ALTER TABLE ONLY public.staff_alerts
    ADD CONSTRAINT pk_staff_alerts PRIMARY KEY (id);


ALTER TABLE ONLY public.staff_sessions
    ADD CONSTRAINT pk_staff_sessions PRIMARY KEY (digest);


ALTER TABLE ONLY public.tampering_penalties
    ADD CONSTRAINT pk_tampering_penalties PRIMARY KEY (id);


ALTER TABLE ONLY public.tariffs
    ADD CONSTRAINT pk_tariffs PRIMARY KEY (id);


ALTER TABLE ONLY public.upload_parts
    ADD CONSTRAINT pk_upload_parts PRIMARY KEY (token, "position");


ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT uq_accounts_card UNIQUE (card);


ALTER TABLE ONLY public.adjustments
    ADD CONSTRAINT uq_adjustments_account_id_key UNIQUE (account_id, key);


ALTER TABLE ONLY public.adjustments
    ADD CONSTRAINT uq_adjustments_reverses_id UNIQUE (reverses_id);


ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT uq_api_keys_digest UNIQUE (digest);


ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT uq_api_keys_name UNIQUE (name);


ALTER TABLE ONLY public.application_points
    ADD CONSTRAINT uq_application_points_case_id_card UNIQUE (case_id, card);


ALTER TABLE ONLY public.bills
    ADD CONSTRAINT uq_bills_account_id_month UNIQUE (account_id, month);


ALTER TABLE ONLY public.inbox
    ADD CONSTRAINT uq_inbox_key UNIQUE (key);


ALTER TABLE ONLY public.memberships
    ADD CONSTRAINT uq_memberships_account_id_since UNIQUE (account_id, since);


ALTER TABLE ONLY public.meters
    ADD CONSTRAINT uq_meters_account_id_serial UNIQUE (account_id, serial);


ALTER TABLE ONLY public.outbox
    ADD CONSTRAINT uq_outbox_key_address UNIQUE (key, address);


ALTER TABLE ONLY public.payouts
    ADD CONSTRAINT uq_payouts_account_id_through_sequence UNIQUE (account_id, through, sequence);


ALTER TABLE ONLY public.people
    ADD CONSTRAINT uq_people_channel_address UNIQUE (channel, address);


ALTER TABLE ONLY public.photos
    ADD CONSTRAINT uq_photos_account_id_digest UNIQUE (account_id, digest);


ALTER TABLE ONLY public.recalculations
    ADD CONSTRAINT uq_recalculations_account_id_key UNIQUE (account_id, key);


ALTER TABLE ONLY public.staff_alerts
    ADD CONSTRAINT uq_staff_alerts_key UNIQUE (key);


ALTER TABLE ONLY public.staff
    ADD CONSTRAINT uq_staff_login UNIQUE (login);


CREATE INDEX ix_account_words_account_id ON public.account_words USING btree (account_id);


CREATE INDEX ix_accounts_phone ON public.accounts USING btree (phone);


CREATE INDEX ix_adjustments_kind_posted_at ON public.adjustments USING btree (kind, posted_at);


CREATE INDEX ix_allowance_uses_expires_at ON public.allowance_uses USING btree (expires_at);


CREATE INDEX ix_allowance_uses_key_expires_at ON public.allowance_uses USING btree (key, expires_at);


CREATE INDEX ix_api_requests_at ON public.api_requests USING btree (at);


CREATE INDEX ix_application_points_card ON public.application_points USING btree (card);


CREATE INDEX ix_applications_offer_case_id ON public.applications USING btree (offer, case_id);


CREATE INDEX ix_audit_events_account_id ON public.audit_events USING btree (account_id);


CREATE INDEX ix_bank_accounts_account_id ON public.bank_accounts USING btree (account_id);


CREATE INDEX ix_bills_issued_id ON public.bills USING btree (issued, id);


CREATE INDEX ix_case_events_case_id ON public.case_events USING btree (case_id);


CREATE INDEX ix_cases_account_id ON public.cases USING btree (account_id);


CREATE INDEX ix_cases_assignee_id_status_deadline_id ON public.cases USING btree (assignee_id, status, deadline, id);


CREATE INDEX ix_cases_closed_on ON public.cases USING btree (closed_on);


CREATE INDEX ix_cases_deadline_id ON public.cases USING btree (deadline, id);


CREATE INDEX ix_cases_status_deadline_id ON public.cases USING btree (status, deadline, id);


CREATE INDEX ix_codes_account_id ON public.codes USING btree (account_id);


CREATE INDEX ix_codes_expires_at ON public.codes USING btree (expires_at);


CREATE INDEX ix_document_links_expires_at ON public.document_links USING btree (expires_at);


CREATE INDEX ix_inbox_address_at ON public.inbox USING btree (address, at);


CREATE INDEX ix_inbox_of_card ON public.inbox USING btree (account_id, at) WHERE (account_id IS NOT NULL);


CREATE INDEX ix_inbox_parked ON public.inbox USING btree (id) WHERE (state = 'parked'::text);


CREATE INDEX ix_inbox_waiting ON public.inbox USING btree (due) WHERE (state = 'waiting'::text);


CREATE INDEX ix_inbox_waiting_from ON public.inbox USING btree (address, id) WHERE (state = 'waiting'::text);


CREATE INDEX ix_ledger_account_id_month ON public.ledger USING btree (account_id, month);


CREATE INDEX ix_links_account_id ON public.links USING btree (account_id);


CREATE INDEX ix_memberships_founder_id ON public.memberships USING btree (founder_id);


CREATE INDEX ix_outbox_of_card ON public.outbox USING btree (account_id, at) WHERE (account_id IS NOT NULL);


CREATE INDEX ix_outbox_of_no_card ON public.outbox USING btree (address, at) WHERE (account_id IS NULL);


CREATE INDEX ix_outbox_waiting ON public.outbox USING btree (channel, lane, due, id) WHERE (state = 'waiting'::text);


CREATE INDEX ix_outbox_waiting_for ON public.outbox USING btree (address, lane, id) WHERE (state = 'waiting'::text);


CREATE INDEX ix_payment_guarantees_account_id ON public.payment_guarantees USING btree (account_id);


CREATE INDEX ix_payouts_paid_on_id ON public.payouts USING btree (paid_on, id);


CREATE INDEX ix_quantities_account_id_month ON public.quantities USING btree (account_id, month);


CREATE INDEX ix_reading_photos_photo_id ON public.reading_photos USING btree (photo_id);


CREATE INDEX ix_readings_account_id_taken_on ON public.readings USING btree (account_id, taken_on);


CREATE INDEX ix_rechecks_account_id ON public.rechecks USING btree (account_id);


CREATE INDEX ix_repayment_schedules_account_id ON public.repayment_schedules USING btree (account_id);


CREATE INDEX ix_revisions_account_id_month ON public.revisions USING btree (account_id, month);


CREATE INDEX ix_sign_in_attempts_address ON public.sign_in_attempts USING btree (address);


CREATE INDEX ix_sign_in_attempts_at ON public.sign_in_attempts USING btree (at);


CREATE INDEX ix_sign_in_attempts_login_digest ON public.sign_in_attempts USING btree (login_digest);


CREATE INDEX ix_staff_alerts_case_id ON public.staff_alerts USING btree (case_id);


CREATE INDEX ix_staff_alerts_standing ON public.staff_alerts USING btree (id) WHERE (dismissed_at IS NULL);


CREATE INDEX ix_staff_sessions_expires_at ON public.staff_sessions USING btree (expires_at);


CREATE INDEX ix_staff_sessions_staff_id ON public.staff_sessions USING btree (staff_id);


CREATE INDEX ix_tampering_penalties_account_id ON public.tampering_penalties USING btree (account_id);


CREATE UNIQUE INDEX uq_bill_lines_adjustment_id ON public.bill_lines USING btree (adjustment_id) WHERE (adjustment_id IS NOT NULL);


CREATE UNIQUE INDEX uq_ledger_reference ON public.ledger USING btree (reference) WHERE (reference IS NOT NULL);


CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.adjustments FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.audit_events FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.bank_accounts FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.bill_lines FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.bills FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.case_events FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.case_photos FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.ledger FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.options FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.price_sheets FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.quantities FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.reading_photos FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.reading_reviews FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.readings FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.recalculations FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.revisions FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.tariffs FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


ALTER TABLE ONLY public.adjustments
    ADD CONSTRAINT fk_adjustments_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.adjustments
    ADD CONSTRAINT fk_adjustments_reverses_id FOREIGN KEY (reverses_id) REFERENCES public.adjustments(id);


ALTER TABLE ONLY public.application_points
    ADD CONSTRAINT fk_application_points_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.application_points
    ADD CONSTRAINT fk_application_points_case_id FOREIGN KEY (case_id) REFERENCES public.applications(case_id);


ALTER TABLE ONLY public.applications
    ADD CONSTRAINT fk_applications_case_id FOREIGN KEY (case_id) REFERENCES public.cases(id);


ALTER TABLE ONLY public.audit_events
    ADD CONSTRAINT fk_audit_events_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.bank_accounts
    ADD CONSTRAINT fk_bank_accounts_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.bill_lines
    ADD CONSTRAINT fk_bill_lines_account_id_month FOREIGN KEY (account_id, month) REFERENCES public.bills(account_id, month);


ALTER TABLE ONLY public.bill_lines
    ADD CONSTRAINT fk_bill_lines_adjustment_id FOREIGN KEY (adjustment_id) REFERENCES public.adjustments(id);


ALTER TABLE ONLY public.bills
    ADD CONSTRAINT fk_bills_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.case_events
    ADD CONSTRAINT fk_case_events_case_id FOREIGN KEY (case_id) REFERENCES public.cases(id);


ALTER TABLE ONLY public.case_photos
    ADD CONSTRAINT fk_case_photos_event_id FOREIGN KEY (event_id) REFERENCES public.case_events(id);


ALTER TABLE ONLY public.case_photos
    ADD CONSTRAINT fk_case_photos_photo_id FOREIGN KEY (photo_id) REFERENCES public.photos(id);


ALTER TABLE ONLY public.cases
    ADD CONSTRAINT fk_cases_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.cases
    ADD CONSTRAINT fk_cases_assignee_id FOREIGN KEY (assignee_id) REFERENCES public.staff(id);


ALTER TABLE ONLY public.codes
    ADD CONSTRAINT fk_codes_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.document_links
    ADD CONSTRAINT fk_document_links_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.held_bills
    ADD CONSTRAINT fk_held_bills_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.held_readings
    ADD CONSTRAINT fk_held_readings_reading_id FOREIGN KEY (reading_id) REFERENCES public.readings(id);


ALTER TABLE ONLY public.inbox
    ADD CONSTRAINT fk_inbox_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.ledger
    ADD CONSTRAINT fk_ledger_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.links
    ADD CONSTRAINT fk_links_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.links
    ADD CONSTRAINT fk_links_person_id FOREIGN KEY (person_id) REFERENCES public.people(id);


ALTER TABLE ONLY public.memberships
    ADD CONSTRAINT fk_memberships_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.memberships
    ADD CONSTRAINT fk_memberships_founder_id FOREIGN KEY (founder_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.meters
    ADD CONSTRAINT fk_meters_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.outbox
    ADD CONSTRAINT fk_outbox_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.payment_guarantees
    ADD CONSTRAINT fk_payment_guarantees_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.payout_notices
    ADD CONSTRAINT fk_payout_notices_payout_id FOREIGN KEY (payout_id) REFERENCES public.payouts(id);


ALTER TABLE ONLY public.payouts
    ADD CONSTRAINT fk_payouts_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.people
    ADD CONSTRAINT fk_people_current_account_id FOREIGN KEY (current_account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.photos
    ADD CONSTRAINT fk_photos_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.quantities
    ADD CONSTRAINT fk_quantities_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.reading_photos
    ADD CONSTRAINT fk_reading_photos_photo_id FOREIGN KEY (photo_id) REFERENCES public.photos(id);


ALTER TABLE ONLY public.reading_photos
    ADD CONSTRAINT fk_reading_photos_reading_id FOREIGN KEY (reading_id) REFERENCES public.readings(id);


ALTER TABLE ONLY public.reading_reviews
    ADD CONSTRAINT fk_reading_reviews_reading_id FOREIGN KEY (reading_id) REFERENCES public.readings(id);


ALTER TABLE ONLY public.readings
    ADD CONSTRAINT fk_readings_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.readings
    ADD CONSTRAINT fk_readings_meter_id FOREIGN KEY (meter_id) REFERENCES public.meters(id);


ALTER TABLE ONLY public.recalculations
    ADD CONSTRAINT fk_recalculations_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.rechecks
    ADD CONSTRAINT fk_rechecks_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.repayment_schedules
    ADD CONSTRAINT fk_repayment_schedules_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.revisions
    ADD CONSTRAINT fk_revisions_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.staff_alerts
    ADD CONSTRAINT fk_staff_alerts_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.staff_alerts
    ADD CONSTRAINT fk_staff_alerts_case_id FOREIGN KEY (case_id) REFERENCES public.cases(id);


ALTER TABLE ONLY public.staff_alerts
    ADD CONSTRAINT fk_staff_alerts_staff_id FOREIGN KEY (staff_id) REFERENCES public.staff(id);


ALTER TABLE ONLY public.staff_sessions
    ADD CONSTRAINT fk_staff_sessions_staff_id FOREIGN KEY (staff_id) REFERENCES public.staff(id);


ALTER TABLE ONLY public.tampering_penalties
    ADD CONSTRAINT fk_tampering_penalties_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id);


ALTER TABLE ONLY public.tampering_penalties
    ADD CONSTRAINT fk_tampering_penalties_recalculation_id FOREIGN KEY (recalculation_id) REFERENCES public.recalculations(id);



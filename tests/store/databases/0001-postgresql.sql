SELECT pg_catalog.set_config('search_path', '', false);
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.api_keys (
    id text NOT NULL,
    name text NOT NULL,
    digest text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone
);
CREATE TABLE public.history (
    run_id uuid NOT NULL,
    iteration integer NOT NULL,
    document json NOT NULL
);
CREATE TABLE public.idempotency_keys (
    scope text NOT NULL,
    key text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    fingerprint text NOT NULL,
    answer json NOT NULL
);
CREATE TABLE public.problems (
    id uuid NOT NULL,
    created_at timestamp with time zone NOT NULL,
    name text,
    line text,
    task_count integer NOT NULL,
    document json NOT NULL
);
CREATE TABLE public.runs (
    id uuid NOT NULL,
    problem_id uuid NOT NULL,
    sweep_id uuid,
    line text,
    algorithm text NOT NULL,
    label text,
    status text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    published_at timestamp with time zone,
    attempt integer NOT NULL,
    lost_attempts integer NOT NULL,
    lease_expires_at timestamp with time zone,
    worker_id uuid,
    worker_pid integer,
    cancel_requested boolean NOT NULL,
    iterations integer NOT NULL,
    callback_url text,
    webhook_due_at timestamp with time zone,
    webhook_attempts integer NOT NULL,
    webhook_delivered_at timestamp with time zone,
    webhook_error text,
    solver_version text NOT NULL,
    error_code text,
    error text,
    options json NOT NULL,
    result json
);
CREATE TABLE public.sign_ins (
    digest text NOT NULL,
    key_id text NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.sweeps (
    id uuid NOT NULL,
    problem_id uuid NOT NULL,
    line text,
    label text,
    created_at timestamp with time zone NOT NULL,
    options json NOT NULL,
    vary json NOT NULL
);
CREATE TABLE public.tallies (
    name text NOT NULL,
    bucket text NOT NULL,
    count bigint NOT NULL,
    total double precision NOT NULL
);
CREATE TABLE public.workers (
    id uuid NOT NULL,
    slots integer NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
INSERT INTO public.alembic_version VALUES ('0001');
INSERT INTO public.api_keys VALUES ('cd7d9046c87c', 'planning tool', 'abcee77edfae39e2b0f9ff253e64bca696e1f655c8d6f9df964023efa214e6ab', '2026-12-21 12:53:22.436603+00', NULL);
INSERT INTO public.api_keys VALUES ('31b774569b7b', 'old laptop', '88dd33940c2faffdb3eeca9def3426b4d87850470b8355420558b55e7dd8f8eb', '2026-12-21 12:53:22.49859+00', '2026-12-21 12:53:22.512495+00');
INSERT INTO public.history VALUES ('6499c4af-665b-439d-80a0-fc59665d0ec7', 1, '{"iteration":1,"elapsed_seconds":0.0011219340003663092,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO public.history VALUES ('6499c4af-665b-439d-80a0-fc59665d0ec7', 2, '{"iteration":2,"elapsed_seconds":0.017833431999861205,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO public.history VALUES ('6499c4af-665b-439d-80a0-fc59665d0ec7', 3, '{"iteration":3,"elapsed_seconds":0.017968713999835018,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO public.history VALUES ('b3046bfc-32fa-42c2-966b-db5c17eb4ac7', 1, '{"iteration":1,"elapsed_seconds":0.0013281820001793676,"phase":"positional_weight","station_count":2,"bottleneck_time":10,"efficiency":0.8125,"smoothness":0.35355339059327373,"objective":8.09553721745056,"lower_bound":2,"iteration_best":8.09553721745056,"iteration_mean":8.09553721745056,"evaporation":null}');
INSERT INTO public.idempotency_keys VALUES ('cd7d9046c87c /api/v1/runs', 'order-17', '2026-12-21 12:53:23.201412+00', 'bf9a4fee3a957df86a2ced7ebadd870aa7e9a1abe7623718d9d585a79e65bb9f', '{"status": 202, "location": "/api/v1/runs/9045f4a0-2e41-4f5b-a8ee-41b22d1b9947", "body": {"id": "9045f4a0-2e41-4f5b-a8ee-41b22d1b9947", "problem_id": "0d39a345-70e5-4fbc-9cc5-0e050e319ed1", "sweep_id": null, "line": "Bench 1", "label": null, "status": "queued", "options": {"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}, "solver_version": "0.1.0", "created_at": "2026-12-21T12:53:23.211254Z", "started_at": null, "finished_at": null, "attempt": 0, "lost_attempts": 0, "iterations": 0, "result": null, "error": null, "error_code": null, "callback_url": null, "webhook": null}}');
INSERT INTO public.problems VALUES ('e10a408a-0cc2-4404-bd92-44a2d9486ed3', '2026-12-21 12:53:22.661471+00', 'Stool', 'Bench 1', 4, '{"name": "Stool", "line": "Bench 1", "cycle_time": 10, "tasks": [{"id": "seat", "time": 6, "predecessors": []}, {"id": "legs", "time": 4, "predecessors": ["seat"]}, {"id": "rungs", "time": 7, "predecessors": ["legs"]}, {"id": "feet", "time": 2.5, "predecessors": ["legs"]}]}');
INSERT INTO public.problems VALUES ('0d39a345-70e5-4fbc-9cc5-0e050e319ed1', '2026-12-21 12:53:23.209348+00', '凳子, rev ''B''', 'Bench 1', 4, '{"name": "\u51f3\u5b50, rev ''B''", "line": "Bench 1", "cycle_time": 10, "tasks": [{"id": "seat", "time": 6, "predecessors": []}, {"id": "legs", "time": 4, "predecessors": ["seat"]}, {"id": "rungs", "time": 7, "predecessors": ["legs"]}, {"id": "feet", "time": 2.5, "predecessors": ["legs"]}]}');
INSERT INTO public.runs VALUES ('6499c4af-665b-439d-80a0-fc59665d0ec7', 'e10a408a-0cc2-4404-bd92-44a2d9486ed3', NULL, 'Bench 1', 'aco', NULL, 'succeeded', '2026-12-21 12:53:22.721497+00', '2026-12-21 12:53:22.766362+00', '2026-12-21 12:53:22.815583+00', '2026-12-21 12:53:22.721497+00', 1, 0, NULL, NULL, NULL, false, 3, 'http://mes.example/', NULL, 1, '2026-12-21 12:53:22.886941+00', NULL, '0.1.0', NULL, NULL, '{"cycle_time": 10, "stations": null, "algorithm": "aco", "seed": 0, "time_limit": 10.0, "iterations": 3, "threads": 1, "smooth": true, "params": {"objective": "scaled", "efficiency_weight": 10.0, "ants": 4, "alpha": 1.0, "beta": 2.0, "tau0": 1.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "r1": 0.6, "r2": 0.3, "r3": 0.1}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', '{"station_count": 2, "cycle_time": 10, "bottleneck_time": 10, "efficiency": 0.975, "smoothness": 0.35355339059327373, "idle_time": 0.5, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10, "idle": 0}, {"number": 2, "tasks": ["rungs", "feet"], "load": 9.5, "idle": 0.5}], "algorithm": "aco", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": true, "stop_reason": "iterations", "iterations": 3, "solve_seconds": 0.018124566000551567}');
INSERT INTO public.runs VALUES ('985c2941-f5d4-4e87-9a05-c75a04c717dd', 'e10a408a-0cc2-4404-bd92-44a2d9486ed3', NULL, 'Bench 1', 'rpw', NULL, 'failed', '2026-12-21 12:53:22.93336+00', '2026-12-21 12:53:22.95607+00', '2026-12-21 12:53:22.96327+00', '2026-12-21 12:53:22.93336+00', 1, 0, NULL, NULL, NULL, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', 'infeasible', 'a cycle time of 10 needs at least 2 stations, so no balance on 1 exists', '{"cycle_time": 10, "stations": 1, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL);
INSERT INTO public.runs VALUES ('b762fa4e-34c8-4733-8bc7-3239e3475a56', 'e10a408a-0cc2-4404-bd92-44a2d9486ed3', NULL, 'Bench 1', 'rpw', '=1+1', 'cancelled', '2026-12-21 12:53:23.01472+00', NULL, '2026-12-21 12:53:23.045171+00', '2026-12-21 12:53:23.01472+00', 0, 0, NULL, NULL, NULL, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL);
INSERT INTO public.runs VALUES ('338cd10a-34e8-4ea5-a457-ff6865a6e857', 'e10a408a-0cc2-4404-bd92-44a2d9486ed3', NULL, 'Bench 1', 'ga', NULL, 'running', '2026-12-21 12:53:23.105342+00', '2026-12-21 12:53:23.155033+00', NULL, NULL, 2, 1, '2026-12-21 12:54:23.155033+00', 'e310a110-2fc5-46dd-a0f7-11b93d7bd666', 1, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 10, "stations": null, "algorithm": "ga", "seed": 0, "time_limit": 10.0, "iterations": 100, "threads": 1, "smooth": true, "params": {"objective": "scaled", "efficiency_weight": 10.0, "population": 50, "crossover_rate": 0.9, "mutation_rate": 0.05}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL);
INSERT INTO public.runs VALUES ('9045f4a0-2e41-4f5b-a8ee-41b22d1b9947', '0d39a345-70e5-4fbc-9cc5-0e050e319ed1', NULL, 'Bench 1', 'rpw', NULL, 'queued', '2026-12-21 12:53:23.211254+00', NULL, NULL, '2026-12-21 12:53:23.211254+00', 0, 0, NULL, NULL, NULL, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL);
INSERT INTO public.runs VALUES ('b3046bfc-32fa-42c2-966b-db5c17eb4ac7', 'e10a408a-0cc2-4404-bd92-44a2d9486ed3', 'de53967b-31ee-482d-9fe6-f6daceaf6b45', 'Bench 1', 'rpw', NULL, 'succeeded', '2026-12-21 12:53:23.269384+00', '2026-12-21 12:53:23.286149+00', '2026-12-21 12:53:23.298766+00', '2026-12-21 12:53:23.269384+00', 1, 0, NULL, NULL, NULL, false, 1, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 12, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', '{"station_count": 2, "cycle_time": 12, "bottleneck_time": 10, "efficiency": 0.8125, "smoothness": 0.35355339059327373, "idle_time": 4.5, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10, "idle": 2}, {"number": 2, "tasks": ["rungs", "feet"], "load": 9.5, "idle": 2.5}], "algorithm": "rpw", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": true, "stop_reason": "iterations", "iterations": 1, "solve_seconds": 0.0017104620001191506}');
INSERT INTO public.runs VALUES ('eb5e9be3-e12c-477d-bd1d-f2e5237c8bf2', 'e10a408a-0cc2-4404-bd92-44a2d9486ed3', NULL, 'Bench 1', 'manual', NULL, 'succeeded', '2026-12-21 12:53:23.353394+00', '2026-12-21 12:53:23.353394+00', '2026-12-21 12:53:23.353394+00', '2026-12-21 12:53:23.353394+00', 0, 0, NULL, NULL, NULL, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"algorithm": "manual", "stations": null, "cycle_time": 10, "max_moves": null, "mix_rule": "every_model", "confidence": null}', '{"station_count": 3, "cycle_time": 10, "bottleneck_time": 7, "efficiency": 0.65, "smoothness": 0.6454972243679028, "idle_time": 10.5, "stations": [{"number": 1, "tasks": ["seat"], "load": 6, "idle": 4}, {"number": 2, "tasks": ["legs", "feet"], "load": 6.5, "idle": 3.5}, {"number": 3, "tasks": ["rungs"], "load": 7, "idle": 3}], "algorithm": "manual", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": false, "stop_reason": null, "iterations": 0, "solve_seconds": 0.0}');
INSERT INTO public.sign_ins VALUES ('fbf0952f1bb052a807f4e4ed4a3c84cffb411cacc3662d389b655589564bcc89', 'cd7d9046c87c', '2026-12-22 00:53:22.484227+00');
INSERT INTO public.sweeps VALUES ('de53967b-31ee-482d-9fe6-f6daceaf6b45', 'e10a408a-0cc2-4404-bd92-44a2d9486ed3', 'Bench 1', NULL, '2026-12-21 12:53:23.259251+00', '{"algorithm": "rpw"}', '{"cycle_time": [12]}');
INSERT INTO public.tallies VALUES ('ended', 'failed', 1, 0);
INSERT INTO public.tallies VALUES ('solve', '0.01', 1, 0.0072);
INSERT INTO public.tallies VALUES ('ended', 'cancelled', 1, 0);
INSERT INTO public.tallies VALUES ('retries', 'worker_lost', 1, 0);
INSERT INTO public.tallies VALUES ('ended', 'succeeded', 2, 0);
INSERT INTO public.tallies VALUES ('solve', '0.05', 2, 0.061838000000000004);
INSERT INTO public.tallies VALUES ('wait', '0.05', 3, 0.08434);
INSERT INTO public.workers VALUES ('0a47a64c-1903-40cb-8ae2-1181efe241ab', 2, '2026-12-21 12:53:37.537472+00');
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT pk_api_keys PRIMARY KEY (id);
ALTER TABLE ONLY public.history
    ADD CONSTRAINT pk_history PRIMARY KEY (run_id, iteration);
ALTER TABLE ONLY public.idempotency_keys
    ADD CONSTRAINT pk_idempotency_keys PRIMARY KEY (scope, key);
ALTER TABLE ONLY public.problems
    ADD CONSTRAINT pk_problems PRIMARY KEY (id);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT pk_runs PRIMARY KEY (id);
ALTER TABLE ONLY public.sign_ins
    ADD CONSTRAINT pk_sign_ins PRIMARY KEY (digest);
ALTER TABLE ONLY public.sweeps
    ADD CONSTRAINT pk_sweeps PRIMARY KEY (id);
ALTER TABLE ONLY public.tallies
    ADD CONSTRAINT pk_tallies PRIMARY KEY (name, bucket);
ALTER TABLE ONLY public.workers
    ADD CONSTRAINT pk_workers PRIMARY KEY (id);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT uq_api_keys_digest UNIQUE (digest);
CREATE INDEX ix_idempotency_keys_created_at ON public.idempotency_keys USING btree (created_at);
CREATE INDEX ix_problems_created_at ON public.problems USING btree (created_at, id);
CREATE INDEX ix_problems_line ON public.problems USING btree (line, created_at, id);
CREATE INDEX ix_runs_algorithm ON public.runs USING btree (algorithm, created_at, id);
CREATE INDEX ix_runs_created_at ON public.runs USING btree (created_at, id);
CREATE INDEX ix_runs_label ON public.runs USING btree (label, created_at, id);
CREATE INDEX ix_runs_line ON public.runs USING btree (line, created_at, id);
CREATE INDEX ix_runs_problem_id ON public.runs USING btree (problem_id, created_at, id);
CREATE INDEX ix_runs_status ON public.runs USING btree (status, created_at, id);
CREATE INDEX ix_runs_sweep_id ON public.runs USING btree (sweep_id, created_at, id);
CREATE INDEX ix_runs_webhook_due_at ON public.runs USING btree (webhook_due_at) WHERE (webhook_due_at IS NOT NULL);
CREATE INDEX ix_sweeps_created_at ON public.sweeps USING btree (created_at, id);
CREATE INDEX ix_sweeps_line ON public.sweeps USING btree (line, created_at, id);
CREATE INDEX ix_sweeps_problem_id ON public.sweeps USING btree (problem_id, created_at, id);
ALTER TABLE ONLY public.history
    ADD CONSTRAINT fk_history_run_id FOREIGN KEY (run_id) REFERENCES public.runs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT fk_runs_problem_id FOREIGN KEY (problem_id) REFERENCES public.problems(id);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT fk_runs_sweep_id FOREIGN KEY (sweep_id) REFERENCES public.sweeps(id);
ALTER TABLE ONLY public.sign_ins
    ADD CONSTRAINT fk_sign_ins_key_id FOREIGN KEY (key_id) REFERENCES public.api_keys(id);
ALTER TABLE ONLY public.sweeps
    ADD CONSTRAINT fk_sweeps_problem_id FOREIGN KEY (problem_id) REFERENCES public.problems(id) ON DELETE CASCADE;

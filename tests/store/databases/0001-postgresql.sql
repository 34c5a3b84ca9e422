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
INSERT INTO public.api_keys VALUES ('b5b5cc1ac99d', 'planning tool', 'abcee77edfae39e2b0f9ff253e64bca696e1f655c8d6f9df964023efa214e6ab', '2026-12-21 12:15:11.454428+00', NULL);
INSERT INTO public.api_keys VALUES ('4c538588d31f', 'old laptop', 'cbc050fcc537133939a1a32a3a39892c5d62fb09e010861d171d1fc2864dfb90', '2026-12-21 12:15:11.466121+00', '2026-12-21 12:15:11.471616+00');
INSERT INTO public.history VALUES ('54cc8203-7228-4980-b999-746bc2f06b32', 1, '{"iteration":1,"elapsed_seconds":0.001298989000133588,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO public.history VALUES ('54cc8203-7228-4980-b999-746bc2f06b32', 2, '{"iteration":2,"elapsed_seconds":0.001666337000187923,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO public.history VALUES ('54cc8203-7228-4980-b999-746bc2f06b32', 3, '{"iteration":3,"elapsed_seconds":0.001847788000077344,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO public.history VALUES ('8e12211b-9648-4cfc-996e-ed8512ea6745', 1, '{"iteration":1,"elapsed_seconds":0.001054954999972324,"phase":"positional_weight","station_count":2,"bottleneck_time":10,"efficiency":0.8125,"smoothness":0.35355339059327373,"objective":8.09553721745056,"lower_bound":2,"iteration_best":8.09553721745056,"iteration_mean":8.09553721745056,"evaporation":null}');
INSERT INTO public.idempotency_keys VALUES ('b5b5cc1ac99d /api/v1/runs', 'order-17', '2026-12-21 12:15:11.688288+00', 'bf9a4fee3a957df86a2ced7ebadd870aa7e9a1abe7623718d9d585a79e65bb9f', '{"status": 202, "location": "/api/v1/runs/af9c3008-ffda-4c8e-b648-4d669e0b23e5", "body": {"id": "af9c3008-ffda-4c8e-b648-4d669e0b23e5", "problem_id": "9d52905e-6135-44f0-ab7a-8ea7e2e8e0aa", "sweep_id": null, "line": "Bench 1", "label": null, "status": "queued", "options": {"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}, "solver_version": "0.1.0", "created_at": "2026-12-21T12:15:11.692277Z", "started_at": null, "finished_at": null, "attempt": 0, "lost_attempts": 0, "iterations": 0, "result": null, "error": null, "error_code": null, "callback_url": null, "webhook": null}}');
INSERT INTO public.problems VALUES ('6cfb85f4-8c37-4230-b598-6f8b4bd8eaee', '2026-12-21 12:15:11.51074+00', 'Stool', 'Bench 1', 4, '{"name": "Stool", "line": "Bench 1", "cycle_time": 10, "tasks": [{"id": "seat", "time": 6, "predecessors": []}, {"id": "legs", "time": 4, "predecessors": ["seat"]}, {"id": "rungs", "time": 7, "predecessors": ["legs"]}, {"id": "feet", "time": 2.5, "predecessors": ["legs"]}]}');
INSERT INTO public.problems VALUES ('9d52905e-6135-44f0-ab7a-8ea7e2e8e0aa', '2026-12-21 12:15:11.690878+00', '凳子, rev ''B''', 'Bench 1', 4, '{"name": "\u51f3\u5b50, rev ''B''", "line": "Bench 1", "cycle_time": 10, "tasks": [{"id": "seat", "time": 6, "predecessors": []}, {"id": "legs", "time": 4, "predecessors": ["seat"]}, {"id": "rungs", "time": 7, "predecessors": ["legs"]}, {"id": "feet", "time": 2.5, "predecessors": ["legs"]}]}');
INSERT INTO public.runs VALUES ('54cc8203-7228-4980-b999-746bc2f06b32', '6cfb85f4-8c37-4230-b598-6f8b4bd8eaee', NULL, 'Bench 1', 'aco', NULL, 'succeeded', '2026-12-21 12:15:11.533367+00', '2026-12-21 12:15:11.551973+00', '2026-12-21 12:15:11.566701+00', '2026-12-21 12:15:11.533367+00', 1, 0, NULL, NULL, NULL, false, 3, 'http://mes.example/', NULL, 1, '2026-12-21 12:15:11.588926+00', NULL, '0.1.0', NULL, NULL, '{"cycle_time": 10, "stations": null, "algorithm": "aco", "seed": 0, "time_limit": 10.0, "iterations": 3, "threads": 1, "smooth": true, "params": {"objective": "scaled", "efficiency_weight": 10.0, "ants": 4, "alpha": 1.0, "beta": 2.0, "tau0": 1.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "r1": 0.6, "r2": 0.3, "r3": 0.1}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', '{"station_count": 2, "cycle_time": 10, "bottleneck_time": 10, "efficiency": 0.975, "smoothness": 0.35355339059327373, "idle_time": 0.5, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10, "idle": 0}, {"number": 2, "tasks": ["rungs", "feet"], "load": 9.5, "idle": 0.5}], "algorithm": "aco", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": true, "stop_reason": "iterations", "iterations": 3, "solve_seconds": 0.0019747470000766043}');
INSERT INTO public.runs VALUES ('6c0ee20d-4e3d-44bb-842e-34276bce8915', '6cfb85f4-8c37-4230-b598-6f8b4bd8eaee', NULL, 'Bench 1', 'rpw', NULL, 'failed', '2026-12-21 12:15:11.602828+00', '2026-12-21 12:15:11.612102+00', '2026-12-21 12:15:11.619906+00', '2026-12-21 12:15:11.602828+00', 1, 0, NULL, NULL, NULL, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', 'infeasible', 'a cycle time of 10 needs at least 2 stations, so no balance on 1 exists', '{"cycle_time": 10, "stations": 1, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL);
INSERT INTO public.runs VALUES ('282842dd-16aa-4ec7-b0d5-a251e7bd64d6', '6cfb85f4-8c37-4230-b598-6f8b4bd8eaee', NULL, 'Bench 1', 'rpw', '=1+1', 'cancelled', '2026-12-21 12:15:11.631351+00', NULL, '2026-12-21 12:15:11.643475+00', '2026-12-21 12:15:11.631351+00', 0, 0, NULL, NULL, NULL, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL);
INSERT INTO public.runs VALUES ('71c09192-65b2-49a7-8749-96f4d1e174bc', '6cfb85f4-8c37-4230-b598-6f8b4bd8eaee', NULL, 'Bench 1', 'ga', NULL, 'running', '2026-12-21 12:15:11.65743+00', '2026-12-21 12:15:11.674655+00', NULL, NULL, 2, 1, '2026-12-21 12:16:11.674655+00', '06969d9e-9013-4c6a-9b73-576be97e96bc', 1, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 10, "stations": null, "algorithm": "ga", "seed": 0, "time_limit": 10.0, "iterations": 100, "threads": 1, "smooth": true, "params": {"objective": "scaled", "efficiency_weight": 10.0, "population": 50, "crossover_rate": 0.9, "mutation_rate": 0.05}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL);
INSERT INTO public.runs VALUES ('af9c3008-ffda-4c8e-b648-4d669e0b23e5', '9d52905e-6135-44f0-ab7a-8ea7e2e8e0aa', NULL, 'Bench 1', 'rpw', NULL, 'queued', '2026-12-21 12:15:11.692277+00', NULL, NULL, '2026-12-21 12:15:11.692277+00', 0, 0, NULL, NULL, NULL, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL);
INSERT INTO public.runs VALUES ('8e12211b-9648-4cfc-996e-ed8512ea6745', '6cfb85f4-8c37-4230-b598-6f8b4bd8eaee', '6af8515d-526c-40cb-9fb9-fa408ddbf570', 'Bench 1', 'rpw', NULL, 'succeeded', '2026-12-21 12:15:11.706648+00', '2026-12-21 12:15:11.709654+00', '2026-12-21 12:15:11.715575+00', '2026-12-21 12:15:11.706648+00', 1, 0, NULL, NULL, NULL, false, 1, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 12, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', '{"station_count": 2, "cycle_time": 12, "bottleneck_time": 10, "efficiency": 0.8125, "smoothness": 0.35355339059327373, "idle_time": 4.5, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10, "idle": 2}, {"number": 2, "tasks": ["rungs", "feet"], "load": 9.5, "idle": 2.5}], "algorithm": "rpw", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": true, "stop_reason": "iterations", "iterations": 1, "solve_seconds": 0.0012733709997974074}');
INSERT INTO public.sweeps VALUES ('6af8515d-526c-40cb-9fb9-fa408ddbf570', '6cfb85f4-8c37-4230-b598-6f8b4bd8eaee', 'Bench 1', NULL, '2026-12-21 12:15:11.702965+00', '{"algorithm": "rpw"}', '{"cycle_time": [12]}');
INSERT INTO public.tallies VALUES ('solve', '0.05', 1, 0.014728);
INSERT INTO public.tallies VALUES ('wait', '0.05', 1, 0.018606);
INSERT INTO public.tallies VALUES ('ended', 'failed', 1, 0);
INSERT INTO public.tallies VALUES ('ended', 'cancelled', 1, 0);
INSERT INTO public.tallies VALUES ('retries', 'worker_lost', 1, 0);
INSERT INTO public.tallies VALUES ('ended', 'succeeded', 2, 0);
INSERT INTO public.tallies VALUES ('solve', '0.01', 2, 0.013725000000000001);
INSERT INTO public.tallies VALUES ('wait', '0.01', 2, 0.01228);
INSERT INTO public.workers VALUES ('5746841d-5235-4e4c-8fdf-8873ff17070b', 2, '2026-12-21 12:15:26.475985+00');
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
ALTER TABLE ONLY public.sweeps
    ADD CONSTRAINT fk_sweeps_problem_id FOREIGN KEY (problem_id) REFERENCES public.problems(id) ON DELETE CASCADE;

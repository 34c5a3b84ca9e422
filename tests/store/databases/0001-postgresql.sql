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
INSERT INTO public.api_keys VALUES ('f5e8113bc3ca', 'planning tool', 'abcee77edfae39e2b0f9ff253e64bca696e1f655c8d6f9df964023efa214e6ab', '2026-12-21 15:45:00.386451+00', NULL);
INSERT INTO public.api_keys VALUES ('5464809b7707', 'old laptop', '40e6a5c2a9ccd43a8f2a94fd6e6a9362cc13b23dc35ea363e1e3ac2a0a754cc5', '2026-12-21 15:45:00.442973+00', '2026-12-21 15:45:00.458101+00');
INSERT INTO public.history VALUES ('a8eeff84-f731-470a-8094-f624b09a71df', 1, '{"iteration":1,"elapsed_seconds":0.0012119099999381433,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO public.history VALUES ('a8eeff84-f731-470a-8094-f624b09a71df', 2, '{"iteration":2,"elapsed_seconds":0.0014462579999872105,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO public.history VALUES ('a8eeff84-f731-470a-8094-f624b09a71df', 3, '{"iteration":3,"elapsed_seconds":0.0015417690000276707,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO public.history VALUES ('a03d2af0-da3a-476a-a919-a001f92184ed', 1, '{"iteration":1,"elapsed_seconds":0.0031876719999672787,"phase":"positional_weight","station_count":2,"bottleneck_time":10,"efficiency":0.8125,"smoothness":0.35355339059327373,"objective":8.09553721745056,"lower_bound":2,"iteration_best":8.09553721745056,"iteration_mean":8.09553721745056,"evaporation":null}');
INSERT INTO public.history VALUES ('907632f5-9c3b-46a9-9cc1-d101a8bb7009', 1, '{"iteration":1,"elapsed_seconds":0.000799998000047708,"phase":"start","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":2,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.history VALUES ('907632f5-9c3b-46a9-9cc1-d101a8bb7009', 2, '{"iteration":2,"elapsed_seconds":0.01595563000000766,"phase":"colony","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":3,"iteration_best":null,"iteration_mean":null,"evaporation":1.0}');
INSERT INTO public.history VALUES ('907632f5-9c3b-46a9-9cc1-d101a8bb7009', 3, '{"iteration":3,"elapsed_seconds":0.017113629000050423,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":3,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.history VALUES ('907632f5-9c3b-46a9-9cc1-d101a8bb7009', 4, '{"iteration":4,"elapsed_seconds":0.04381650499999523,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":3,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.history VALUES ('907632f5-9c3b-46a9-9cc1-d101a8bb7009', 5, '{"iteration":5,"elapsed_seconds":0.044360482000001866,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":3,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.history VALUES ('95d8ea1d-91f1-40a4-b2ac-472737bc5aff', 1, '{"iteration":1,"elapsed_seconds":0.0006992879999643264,"phase":"start","station_count":2,"bottleneck_time":12.800001,"efficiency":0.6406249890136727,"smoothness":6.505383094023018,"objective":5.898016875621883,"lower_bound":10.000001,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.history VALUES ('95d8ea1d-91f1-40a4-b2ac-472737bc5aff', 2, '{"iteration":2,"elapsed_seconds":0.08930210100004388,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.5466666453333354,"smoothness":5.5617751123180685,"objective":4.910488997719293,"lower_bound":10.000001,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.history VALUES ('95d8ea1d-91f1-40a4-b2ac-472737bc5aff', 3, '{"iteration":3,"elapsed_seconds":0.10548898299998655,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.5466666453333354,"smoothness":5.5617751123180685,"objective":4.910488997719293,"lower_bound":10.000001,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.history VALUES ('9ef10d52-6815-47a4-8c92-c982b503c336', 1, '{"iteration":1,"elapsed_seconds":0.0008503719999453097,"phase":"start","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":2,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.history VALUES ('9ef10d52-6815-47a4-8c92-c982b503c336', 2, '{"iteration":2,"elapsed_seconds":0.020450762999985272,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":2,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.idempotency_keys VALUES ('f5e8113bc3ca /api/v1/runs', 'order-17', '2026-12-21 15:45:01.224858+00', 'bf9a4fee3a957df86a2ced7ebadd870aa7e9a1abe7623718d9d585a79e65bb9f', '{"status": 202, "location": "/api/v1/runs/75828c13-3085-4c7d-b916-74beaef30494", "body": {"id": "75828c13-3085-4c7d-b916-74beaef30494", "problem_id": "34a19f1c-6ce0-467a-b2d5-725cb753671f", "sweep_id": null, "line": "Bench 1", "label": null, "status": "queued", "options": {"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}, "solver_version": "0.1.0", "created_at": "2026-12-21T15:45:01.237830Z", "started_at": null, "finished_at": null, "attempt": 0, "lost_attempts": 0, "iterations": 0, "result": null, "error": null, "error_code": null, "callback_url": null, "webhook": null}}');
INSERT INTO public.problems VALUES ('e0b064bf-ba1f-479f-b63c-8e60e10e82a0', '2026-12-21 15:45:00.639225+00', 'Stool', 'Bench 1', 4, '{"name": "Stool", "line": "Bench 1", "cycle_time": 10, "tasks": [{"id": "seat", "time": 6, "predecessors": []}, {"id": "legs", "time": 4, "predecessors": ["seat"]}, {"id": "rungs", "time": 7, "predecessors": ["legs"]}, {"id": "feet", "time": 2.5, "predecessors": ["legs"]}]}');
INSERT INTO public.problems VALUES ('34a19f1c-6ce0-467a-b2d5-725cb753671f', '2026-12-21 15:45:01.231017+00', '凳子, rev ''B''', 'Bench 1', 4, '{"name": "\u51f3\u5b50, rev ''B''", "line": "Bench 1", "cycle_time": 10, "tasks": [{"id": "seat", "time": 6, "predecessors": []}, {"id": "legs", "time": 4, "predecessors": ["seat"]}, {"id": "rungs", "time": 7, "predecessors": ["legs"]}, {"id": "feet", "time": 2.5, "predecessors": ["legs"]}]}');
INSERT INTO public.problems VALUES ('3df0ade1-178e-4bb7-8f00-9bdab36d1207', '2026-12-21 15:45:02.408172+00', 'Stools, two models', 'Bench 2', 4, '{"name": "Stools, two models", "line": "Bench 2", "time_unit": "min", "cycle_time": 12.5, "stations": 3, "tasks": [{"id": "seat", "name": "Sand the seat", "time": 6, "predecessors": [], "time_stddev": 0.5}, {"id": "legs", "time": 4.000001, "predecessors": ["seat"], "current_station": 2}, {"id": "rungs", "predecessors": ["legs"], "times": {"bar": 7}, "uses": {"space": 2.5}}, {"id": "paint", "predecessors": [], "times": {"low": 3, "bar": 4.5}, "allowed_stations": [3, 4]}], "together": [["seat", "legs"]], "apart": [["rungs", "paint"]], "station_limits": {"space": 4}, "models": {"low": 60, "bar": 40}}');
INSERT INTO public.runs VALUES ('a8eeff84-f731-470a-8094-f624b09a71df', 'e0b064bf-ba1f-479f-b63c-8e60e10e82a0', NULL, 'Bench 1', 'aco', NULL, 'succeeded', '2026-12-21 15:45:00.709758+00', '2026-12-21 15:45:00.747403+00', '2026-12-21 15:45:00.787382+00', '2026-12-21 15:45:00.709758+00', 1, 0, NULL, NULL, NULL, false, 3, 'http://mes.example/', NULL, 1, '2026-12-21 15:45:00.858796+00', NULL, '0.1.0', NULL, NULL, '{"cycle_time": 10, "stations": null, "algorithm": "aco", "seed": 0, "time_limit": 10.0, "iterations": 3, "threads": 1, "smooth": true, "params": {"objective": "scaled", "efficiency_weight": 10.0, "alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "ants": 4, "tau0": 1.0, "r1": 0.6, "r2": 0.3, "r3": 0.1}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', '{"station_count": 2, "cycle_time": 10, "bottleneck_time": 10, "efficiency": 0.975, "smoothness": 0.35355339059327373, "idle_time": 0.5, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10, "idle": 0}, {"number": 2, "tasks": ["rungs", "feet"], "load": 9.5, "idle": 0.5}], "algorithm": "aco", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": true, "stop_reason": "iterations", "iterations": 3, "solve_seconds": 0.0016133459999991828}');
INSERT INTO public.runs VALUES ('18e4ea24-cc5e-4742-bc36-39044b453c99', 'e0b064bf-ba1f-479f-b63c-8e60e10e82a0', NULL, 'Bench 1', 'rpw', NULL, 'failed', '2026-12-21 15:45:00.88969+00', '2026-12-21 15:45:00.908212+00', '2026-12-21 15:45:00.935823+00', '2026-12-21 15:45:00.88969+00', 1, 0, NULL, NULL, NULL, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', 'infeasible', 'a cycle time of 10 needs at least 2 stations, so no balance on 1 exists', '{"cycle_time": 10, "stations": 1, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL);
INSERT INTO public.runs VALUES ('d98def72-a691-4427-85a7-a10673604be8', 'e0b064bf-ba1f-479f-b63c-8e60e10e82a0', NULL, 'Bench 1', 'rpw', '=1+1', 'cancelled', '2026-12-21 15:45:00.991388+00', NULL, '2026-12-21 15:45:01.034927+00', '2026-12-21 15:45:00.991388+00', 0, 0, NULL, NULL, NULL, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL);
INSERT INTO public.runs VALUES ('907632f5-9c3b-46a9-9cc1-d101a8bb7009', '3df0ade1-178e-4bb7-8f00-9bdab36d1207', NULL, 'Bench 2', 'auto', NULL, 'succeeded', '2026-12-21 15:45:02.445378+00', '2026-12-21 15:45:02.468775+00', '2026-12-21 15:45:02.557087+00', '2026-12-21 15:45:02.445378+00', 1, 0, NULL, NULL, NULL, false, 5, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 12.5, "stations": null, "algorithm": "auto", "seed": 0, "time_limit": 10.0, "iterations": null, "threads": 1, "smooth": true, "params": {"alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "memory_mb": 600}, "max_moves": 1, "mix_rule": "every_model", "confidence": 0.95}', '{"station_count": 3, "cycle_time": 12.5, "bottleneck_time": 10.000001, "efficiency": 0.43733336, "smoothness": 5.5617751123180685, "idle_time": 21.099999, "stations": [{"number": 2, "tasks": ["seat", "legs"], "load": 10.000001, "idle": 2.499999, "needed_time": 10.822428, "stddev": 0.5, "on_time_chance": 0.9999997133454548, "model_loads": {"low": 10.000001, "bar": 10.000001}, "model_stddevs": {"low": 0.5, "bar": 0.5}, "model_chances": {"low": 0.9999997133454547, "bar": 0.9999997133454547}, "uses": {"space": 0}}, {"number": 3, "tasks": ["rungs"], "load": 2.8, "idle": 9.7, "needed_time": 7, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 0, "bar": 7}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 2.5}}, {"number": 4, "tasks": ["paint"], "load": 3.6, "idle": 8.9, "needed_time": 4.5, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 3, "bar": 4.5}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 0.9999997133454548, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 10.000001, "efficiency": 0.34666669333333333, "smoothness": 7.047458974694402, "on_time_chance": 0.9999997133454547}, {"name": "bar", "share": 0.4, "bottleneck_time": 10.000001, "efficiency": 0.57333336, "smoothness": 3.617089852353777, "on_time_chance": 0.9999997133454547}], "overruns": [], "moves": [], "before": {"station_count": 1, "cycle_time": 12.5, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "idle_time": 8.499999, "stations": [{"number": 2, "tasks": ["legs"], "load": 4.000001, "idle": 8.499999, "needed_time": 4.000001, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 4.000001, "bar": 4.000001}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 1.0, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "on_time_chance": 1.0}, {"name": "bar", "share": 0.4, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "on_time_chance": 1.0}], "overruns": [], "valid": true, "violations": []}, "algorithm": "auto", "seed": 0, "goal": "fewest_stations", "lower_bound": 3, "optimal": true, "stop_reason": "optimal", "iterations": 5, "solve_seconds": 0.044804010999996535}');
INSERT INTO public.runs VALUES ('9dfb77e5-8f65-4f22-99b6-0d2e2e466d7f', 'e0b064bf-ba1f-479f-b63c-8e60e10e82a0', NULL, 'Bench 1', 'ga', NULL, 'running', '2026-12-21 15:45:01.098445+00', '2026-12-21 15:45:01.169504+00', NULL, NULL, 2, 1, '2026-12-21 15:46:01.169504+00', 'f6f32c2c-f083-4443-b682-69cbcccbdd53', 1, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 10, "stations": null, "algorithm": "ga", "seed": 0, "time_limit": 10.0, "iterations": 100, "threads": 1, "smooth": true, "params": {"objective": "scaled", "efficiency_weight": 10.0, "population": 50, "crossover_rate": 0.9, "mutation_rate": 0.05}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL);
INSERT INTO public.runs VALUES ('75828c13-3085-4c7d-b916-74beaef30494', '34a19f1c-6ce0-467a-b2d5-725cb753671f', NULL, 'Bench 1', 'rpw', NULL, 'queued', '2026-12-21 15:45:01.23783+00', NULL, NULL, '2026-12-21 15:45:01.23783+00', 0, 0, NULL, NULL, NULL, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL);
INSERT INTO public.runs VALUES ('a03d2af0-da3a-476a-a919-a001f92184ed', 'e0b064bf-ba1f-479f-b63c-8e60e10e82a0', '24ab1254-edc1-4ab6-808c-d1d0b84a93f2', 'Bench 1', 'rpw', NULL, 'succeeded', '2026-12-21 15:45:02.24508+00', '2026-12-21 15:45:02.273172+00', '2026-12-21 15:45:02.302552+00', '2026-12-21 15:45:02.24508+00', 1, 0, NULL, NULL, NULL, false, 1, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 12, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', '{"station_count": 2, "cycle_time": 12, "bottleneck_time": 10, "efficiency": 0.8125, "smoothness": 0.35355339059327373, "idle_time": 4.5, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10, "idle": 2}, {"number": 2, "tasks": ["rungs", "feet"], "load": 9.5, "idle": 2.5}], "algorithm": "rpw", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": true, "stop_reason": "iterations", "iterations": 1, "solve_seconds": 0.0034076690000119925}');
INSERT INTO public.runs VALUES ('b26988b1-1a68-4b94-a151-2352960c3b03', 'e0b064bf-ba1f-479f-b63c-8e60e10e82a0', NULL, 'Bench 1', 'manual', NULL, 'succeeded', '2026-12-21 15:45:02.372976+00', '2026-12-21 15:45:02.372976+00', '2026-12-21 15:45:02.372976+00', '2026-12-21 15:45:02.372976+00', 0, 0, NULL, NULL, NULL, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"algorithm": "manual", "stations": null, "cycle_time": 10, "max_moves": null, "mix_rule": "every_model", "confidence": null}', '{"station_count": 3, "cycle_time": 10, "bottleneck_time": 7, "efficiency": 0.65, "smoothness": 0.6454972243679028, "idle_time": 10.5, "stations": [{"number": 1, "tasks": ["seat"], "load": 6, "idle": 4}, {"number": 2, "tasks": ["legs", "feet"], "load": 6.5, "idle": 3.5}, {"number": 3, "tasks": ["rungs"], "load": 7, "idle": 3}], "algorithm": "manual", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": false, "stop_reason": null, "iterations": 0, "solve_seconds": 0.0}');
INSERT INTO public.runs VALUES ('95d8ea1d-91f1-40a4-b2ac-472737bc5aff', '3df0ade1-178e-4bb7-8f00-9bdab36d1207', NULL, 'Bench 2', 'auto', NULL, 'succeeded', '2026-12-21 15:45:02.614541+00', '2026-12-21 15:45:02.641534+00', '2026-12-21 15:45:02.781228+00', '2026-12-21 15:45:02.614541+00', 1, 0, NULL, NULL, NULL, false, 3, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": null, "stations": 3, "algorithm": "auto", "seed": 7, "time_limit": 10.0, "iterations": null, "threads": 2, "smooth": true, "params": {"alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "memory_mb": 600}, "max_moves": null, "mix_rule": "average", "confidence": null}', '{"station_count": 3, "cycle_time": 10.000001, "bottleneck_time": 10.000001, "efficiency": 0.5466666453333354, "smoothness": 5.5617751123180685, "idle_time": 13.600002, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10.000001, "idle": 0, "needed_time": 10.000001, "stddev": 0.5, "on_time_chance": 0.5, "model_loads": {"low": 10.000001, "bar": 10.000001}, "model_stddevs": {"low": 0.5, "bar": 0.5}, "model_chances": {"low": 0.5, "bar": 0.5}, "uses": {"space": 0}}, {"number": 2, "tasks": ["rungs"], "load": 2.8, "idle": 7.200001, "needed_time": 2.8, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 0, "bar": 7}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 2.5}}, {"number": 3, "tasks": ["paint"], "load": 3.6, "idle": 6.400001, "needed_time": 3.6, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 3, "bar": 4.5}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 0.5, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 10.000001, "efficiency": 0.43333332333333435, "smoothness": 7.047458974694402, "on_time_chance": 0.5}, {"name": "bar", "share": 0.4, "bottleneck_time": 10.000001, "efficiency": 0.7166666283333372, "smoothness": 3.617089852353777, "on_time_chance": 0.5}], "overruns": [], "moves": [{"task": "legs", "from_station": 2, "to_station": 1}], "before": {"station_count": 1, "cycle_time": 4.000001, "bottleneck_time": 4.000001, "efficiency": 1.0, "smoothness": 0.0, "idle_time": 0, "stations": [{"number": 2, "tasks": ["legs"], "load": 4.000001, "idle": 0, "needed_time": 4.000001, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 4.000001, "bar": 4.000001}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 1.0, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 4.000001, "efficiency": 1.0, "smoothness": 0.0, "on_time_chance": 1.0}, {"name": "bar", "share": 0.4, "bottleneck_time": 4.000001, "efficiency": 1.0, "smoothness": 0.0, "on_time_chance": 1.0}], "overruns": [], "valid": true, "violations": []}, "algorithm": "auto", "seed": 7, "goal": "shortest_cycle", "lower_bound": 10.000001, "optimal": true, "stop_reason": "optimal", "iterations": 3, "solve_seconds": 0.10709369599999263}');
INSERT INTO public.runs VALUES ('9ef10d52-6815-47a4-8c92-c982b503c336', '3df0ade1-178e-4bb7-8f00-9bdab36d1207', NULL, 'Bench 2', 'auto', NULL, 'succeeded', '2026-12-21 15:45:02.830888+00', '2026-12-21 15:45:02.857642+00', '2026-12-21 15:45:02.908106+00', '2026-12-21 15:45:02.830888+00', 1, 0, NULL, NULL, NULL, false, 2, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 12.5, "stations": 3, "algorithm": "auto", "seed": 0, "time_limit": 10.0, "iterations": null, "threads": 1, "smooth": true, "params": {"alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "memory_mb": 600}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', '{"station_count": 3, "cycle_time": 12.5, "bottleneck_time": 10.000001, "efficiency": 0.43733336, "smoothness": 5.5617751123180685, "idle_time": 21.099999, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10.000001, "idle": 2.499999, "needed_time": 10.000001, "stddev": 0.5, "on_time_chance": 0.9999997133454548, "model_loads": {"low": 10.000001, "bar": 10.000001}, "model_stddevs": {"low": 0.5, "bar": 0.5}, "model_chances": {"low": 0.9999997133454547, "bar": 0.9999997133454547}, "uses": {"space": 0}}, {"number": 2, "tasks": ["rungs"], "load": 2.8, "idle": 9.7, "needed_time": 7, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 0, "bar": 7}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 2.5}}, {"number": 3, "tasks": ["paint"], "load": 3.6, "idle": 8.9, "needed_time": 4.5, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 3, "bar": 4.5}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 0.9999997133454548, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 10.000001, "efficiency": 0.34666669333333333, "smoothness": 7.047458974694402, "on_time_chance": 0.9999997133454547}, {"name": "bar", "share": 0.4, "bottleneck_time": 10.000001, "efficiency": 0.57333336, "smoothness": 3.617089852353777, "on_time_chance": 0.9999997133454547}], "overruns": [], "moves": [{"task": "legs", "from_station": 2, "to_station": 1}], "before": {"station_count": 1, "cycle_time": 12.5, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "idle_time": 8.499999, "stations": [{"number": 2, "tasks": ["legs"], "load": 4.000001, "idle": 8.499999, "needed_time": 4.000001, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 4.000001, "bar": 4.000001}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 1.0, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "on_time_chance": 1.0}, {"name": "bar", "share": 0.4, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "on_time_chance": 1.0}], "overruns": [], "valid": true, "violations": []}, "algorithm": "auto", "seed": 0, "goal": "smoothest", "lower_bound": 2, "optimal": true, "stop_reason": "optimal", "iterations": 2, "solve_seconds": 0.02109095299999808}');
INSERT INTO public.runs VALUES ('427a433b-8b65-4632-8926-ff404e074f3d', '3df0ade1-178e-4bb7-8f00-9bdab36d1207', NULL, 'Bench 2', 'auto', 'waits for a later version', 'queued', '2026-12-21 15:45:02.953072+00', NULL, NULL, '2026-12-21 15:45:02.953072+00', 0, 0, NULL, NULL, NULL, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 11, "stations": null, "algorithm": "auto", "seed": 0, "time_limit": 10.0, "iterations": null, "threads": 1, "smooth": true, "params": {"alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "memory_mb": 600}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL);
INSERT INTO public.sign_ins VALUES ('5aac66b6381a96f999a6f30d578c57563a7ad5081213719a7f5074daaea36a67', 'f5e8113bc3ca', '2126-11-27 15:45:00.422774+00');
INSERT INTO public.sweeps VALUES ('24ab1254-edc1-4ab6-808c-d1d0b84a93f2', 'e0b064bf-ba1f-479f-b63c-8e60e10e82a0', 'Bench 1', NULL, '2026-12-21 15:45:02.240962+00', '{"algorithm": "rpw"}', '{"cycle_time": [12]}');
INSERT INTO public.tallies VALUES ('ended', 'failed', 1, 0);
INSERT INTO public.tallies VALUES ('ended', 'cancelled', 1, 0);
INSERT INTO public.tallies VALUES ('retries', 'worker_lost', 1, 0);
INSERT INTO public.tallies VALUES ('solve', '0.05', 3, 0.09697);
INSERT INTO public.tallies VALUES ('solve', '0.5', 1, 0.139694);
INSERT INTO public.tallies VALUES ('ended', 'succeeded', 5, 0);
INSERT INTO public.tallies VALUES ('solve', '0.1', 2, 0.138776);
INSERT INTO public.tallies VALUES ('wait', '0.05', 6, 0.161403);
INSERT INTO public.workers VALUES ('c48ebff7-611b-41be-ac1f-55b2624e0ca8', 2, '2026-12-21 15:45:15.467221+00');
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

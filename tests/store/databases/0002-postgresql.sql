SELECT pg_catalog.set_config('search_path', '', false);
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.api_keys (
    id text NOT NULL,
    name text NOT NULL,
    digest text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone,
    scope text DEFAULT 'write'::text NOT NULL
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
CREATE TABLE public.messages (
    id bigint NOT NULL,
    priority integer NOT NULL,
    payload json NOT NULL
);
CREATE SEQUENCE public.messages_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.messages_id_seq OWNED BY public.messages.id;
CREATE TABLE public.problems (
    id uuid NOT NULL,
    created_at timestamp with time zone NOT NULL,
    name text,
    line text,
    task_count integer NOT NULL,
    document json NOT NULL,
    key_id text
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
    result json,
    key_id text,
    history_pruned_at timestamp with time zone,
    webhook_body text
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
    vary json NOT NULL,
    key_id text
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
    expires_at timestamp with time zone NOT NULL,
    host text,
    status text DEFAULT 'active'::text NOT NULL
);
ALTER TABLE ONLY public.messages ALTER COLUMN id SET DEFAULT nextval('public.messages_id_seq'::regclass);
INSERT INTO public.alembic_version VALUES ('0002');
INSERT INTO public.api_keys VALUES ('5c2bd9061cb8', 'planning tool', 'abcee77edfae39e2b0f9ff253e64bca696e1f655c8d6f9df964023efa214e6ab', '2026-12-23 06:42:01.074366+00', NULL, 'write');
INSERT INTO public.api_keys VALUES ('467bbe37949a', 'old laptop', 'ad90b683fc1a2e8da9d22403bb055cd298b772aa493b64befbf85b3089186457', '2026-12-23 06:42:01.091516+00', '2026-12-23 06:42:01.096347+00', 'write');
INSERT INTO public.api_keys VALUES ('496010ee786d', 'Prometheus', '0ddf801032c052ec112d5d994b391bbbee3920faa3b92fe5c41f358dde228bc3', '2026-12-23 06:42:01.103374+00', NULL, 'metrics');
INSERT INTO public.history VALUES ('8120e66d-7958-417a-bd93-f1d0bb4e31ff', 1, '{"iteration":1,"elapsed_seconds":0.0015737759999865375,"phase":"start","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":2,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.history VALUES ('8120e66d-7958-417a-bd93-f1d0bb4e31ff', 2, '{"iteration":2,"elapsed_seconds":0.012585296999986895,"phase":"colony","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":3,"iteration_best":null,"iteration_mean":null,"evaporation":1.0}');
INSERT INTO public.history VALUES ('8120e66d-7958-417a-bd93-f1d0bb4e31ff', 3, '{"iteration":3,"elapsed_seconds":0.013640923000139082,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":3,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.history VALUES ('8120e66d-7958-417a-bd93-f1d0bb4e31ff', 4, '{"iteration":4,"elapsed_seconds":0.024650821000022916,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":3,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.history VALUES ('8120e66d-7958-417a-bd93-f1d0bb4e31ff', 5, '{"iteration":5,"elapsed_seconds":0.025287563000119917,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":3,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.history VALUES ('6a08c24e-5567-402f-949d-27ae125ee8f3', 1, '{"iteration":1,"elapsed_seconds":0.0044368250000843545,"phase":"start","station_count":3,"bottleneck_time":10.000001,"efficiency":0.5466666453333354,"smoothness":5.5617751123180685,"objective":4.910488997719293,"lower_bound":10.000001,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.history VALUES ('6a08c24e-5567-402f-949d-27ae125ee8f3', 2, '{"iteration":2,"elapsed_seconds":0.014135469000166268,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.5466666453333354,"smoothness":5.5617751123180685,"objective":4.910488997719293,"lower_bound":10.000001,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.history VALUES ('6a08c24e-5567-402f-949d-27ae125ee8f3', 3, '{"iteration":3,"elapsed_seconds":0.027765682000108427,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.5466666453333354,"smoothness":5.5617751123180685,"objective":4.910488997719293,"lower_bound":10.000001,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.history VALUES ('4abfb408-dfae-4908-b8e8-cc13a526c8bc', 1, '{"iteration":1,"elapsed_seconds":0.004362745999969775,"phase":"start","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":2,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.history VALUES ('4abfb408-dfae-4908-b8e8-cc13a526c8bc', 2, '{"iteration":2,"elapsed_seconds":0.006728484000177559,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":2,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO public.idempotency_keys VALUES ('5c2bd9061cb8 /api/v1/runs', 'order-17', '2026-12-23 06:42:01.938903+00', 'bf9a4fee3a957df86a2ced7ebadd870aa7e9a1abe7623718d9d585a79e65bb9f', '{"status": 202, "location": "/api/v1/runs/fc701c60-fb4f-42d6-8635-f07e4334016f", "body": {"id": "fc701c60-fb4f-42d6-8635-f07e4334016f", "problem_id": "6fa2e0cb-1be7-4b81-b75c-33303512aa88", "sweep_id": null, "line": "Bench 1", "label": null, "key_id": "5c2bd9061cb8", "status": "queued", "options": {"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}, "solver_version": "0.1.0", "created_at": "2026-12-23T06:42:01.943203Z", "started_at": null, "finished_at": null, "attempt": 0, "lost_attempts": 0, "iterations": 0, "history_pruned_at": null, "result": null, "error": null, "error_code": null, "callback_url": null, "webhook": null}}');
INSERT INTO public.messages VALUES (1, 3, '{"body": "W1siY2VjNmQwZWItNTZhNC00MTE3LThlZTItMmU5MTk0OWJjYTVhIl0sIHt9LCB7fV0=", "content-encoding": "utf-8", "content-type": "application/json", "headers": {"lang": "py", "task": "antline.solve", "id": "cec6d0eb-56a4-4117-8ee2-2e91949bca5a"}, "properties": {"delivery_mode": 2, "delivery_info": {"exchange": "", "routing_key": "antline"}, "priority": 3, "body_encoding": "base64", "delivery_tag": "ef027667-c3e0-4fd4-94fb-0a816a4901a2"}}');
INSERT INTO public.messages VALUES (2, 3, '{"body": "W1siMDczMDdjNTgtZDAxMC00MGRmLWIzODMtM2Q5NmQ2YzIzZGEyIl0sIHt9LCB7fV0=", "content-encoding": "utf-8", "content-type": "application/json", "headers": {"lang": "py", "task": "antline.solve", "id": "07307c58-d010-40df-b383-3d96d6c23da2"}, "properties": {"delivery_mode": 2, "delivery_info": {"exchange": "", "routing_key": "antline"}, "priority": 3, "body_encoding": "base64", "delivery_tag": "bf66c19e-7db1-4d35-9e47-6c6cd7fcf9e9"}}');
INSERT INTO public.messages VALUES (3, 3, '{"body": "W1siZDU4MmY3MDgtNTg0OC00NGZjLWIzMTYtZjMxNWY1Nzk2YmFlIl0sIHt9LCB7fV0=", "content-encoding": "utf-8", "content-type": "application/json", "headers": {"lang": "py", "task": "antline.solve", "id": "d582f708-5848-44fc-b316-f315f5796bae"}, "properties": {"delivery_mode": 2, "delivery_info": {"exchange": "", "routing_key": "antline"}, "priority": 3, "body_encoding": "base64", "delivery_tag": "08e9d578-799d-4c46-9a04-c3916a94e7b6"}}');
INSERT INTO public.messages VALUES (4, 3, '{"body": "W1siMjQ1N2QyYTAtY2ZmOS00MjQ1LWJhMjEtNGVjNWQzZjc3ZjE3Il0sIHt9LCB7fV0=", "content-encoding": "utf-8", "content-type": "application/json", "headers": {"lang": "py", "task": "antline.solve", "id": "2457d2a0-cff9-4245-ba21-4ec5d3f77f17"}, "properties": {"delivery_mode": 2, "delivery_info": {"exchange": "", "routing_key": "antline"}, "priority": 3, "body_encoding": "base64", "delivery_tag": "b0f4102b-0804-44ef-903b-7869f7d86edb"}}');
INSERT INTO public.messages VALUES (5, 3, '{"body": "W1siZmM3MDFjNjAtZmI0Zi00MmQ2LTg2MzUtZjA3ZTQzMzQwMTZmIl0sIHt9LCB7fV0=", "content-encoding": "utf-8", "content-type": "application/json", "headers": {"lang": "py", "task": "antline.solve", "id": "fc701c60-fb4f-42d6-8635-f07e4334016f"}, "properties": {"delivery_mode": 2, "delivery_info": {"exchange": "", "routing_key": "antline"}, "priority": 3, "body_encoding": "base64", "delivery_tag": "c8cb6e1d-9829-4e22-b38f-3e15badbb377"}}');
INSERT INTO public.messages VALUES (6, 6, '{"body": "W1tdLCB7fSwge31d", "content-encoding": "utf-8", "content-type": "application/json", "headers": {"lang": "py", "task": "antline.sweep_turn", "id": "52277859-4711-4cbe-883f-b8ebf7b68713"}, "properties": {"delivery_mode": 2, "delivery_info": {"exchange": "", "routing_key": "antline"}, "priority": 6, "body_encoding": "base64", "delivery_tag": "fe3a5d6f-adf1-4446-a6ec-e3c5062534fa"}}');
INSERT INTO public.messages VALUES (7, 3, '{"body": "W1siODEyMGU2NmQtNzk1OC00MTdhLWJkOTMtZjFkMGJiNGUzMWZmIl0sIHt9LCB7fV0=", "content-encoding": "utf-8", "content-type": "application/json", "headers": {"lang": "py", "task": "antline.solve", "id": "8120e66d-7958-417a-bd93-f1d0bb4e31ff"}, "properties": {"delivery_mode": 2, "delivery_info": {"exchange": "", "routing_key": "antline"}, "priority": 3, "body_encoding": "base64", "delivery_tag": "0a69e34f-0e42-4604-b264-6f7454c622b7"}}');
INSERT INTO public.messages VALUES (8, 3, '{"body": "W1siNmEwOGMyNGUtNTU2Ny00MDJmLTk0OWQtMjdhZTEyNWVlOGYzIl0sIHt9LCB7fV0=", "content-encoding": "utf-8", "content-type": "application/json", "headers": {"lang": "py", "task": "antline.solve", "id": "6a08c24e-5567-402f-949d-27ae125ee8f3"}, "properties": {"delivery_mode": 2, "delivery_info": {"exchange": "", "routing_key": "antline"}, "priority": 3, "body_encoding": "base64", "delivery_tag": "e7d201b3-9830-4279-a516-874588abea61"}}');
INSERT INTO public.messages VALUES (9, 3, '{"body": "W1siNGFiZmI0MDgtZGZhZS00OTA4LWI4ZTgtY2MxM2E1MjZjOGJjIl0sIHt9LCB7fV0=", "content-encoding": "utf-8", "content-type": "application/json", "headers": {"lang": "py", "task": "antline.solve", "id": "4abfb408-dfae-4908-b8e8-cc13a526c8bc"}, "properties": {"delivery_mode": 2, "delivery_info": {"exchange": "", "routing_key": "antline"}, "priority": 3, "body_encoding": "base64", "delivery_tag": "485b1591-32e6-4769-916e-c38fadb1072c"}}');
INSERT INTO public.messages VALUES (10, 3, '{"body": "W1siZjk3NmMyOTEtZjY5Ny00NTIxLTk0OWMtOTI0YWQxYTIyMWVlIl0sIHt9LCB7fV0=", "content-encoding": "utf-8", "content-type": "application/json", "headers": {"lang": "py", "task": "antline.solve", "id": "f976c291-f697-4521-949c-924ad1a221ee"}, "properties": {"delivery_mode": 2, "delivery_info": {"exchange": "", "routing_key": "antline"}, "priority": 3, "body_encoding": "base64", "delivery_tag": "bd4a44e1-951c-450a-aa1d-1548dc4eb78c"}}');
INSERT INTO public.problems VALUES ('857fb79f-347e-4b40-9da3-05b8c2232ad0', '2026-12-23 06:42:01.183145+00', 'Stool', 'Bench 1', 4, '{"name": "Stool", "line": "Bench 1", "cycle_time": 10, "tasks": [{"id": "seat", "time": 6, "predecessors": []}, {"id": "legs", "time": 4, "predecessors": ["seat"]}, {"id": "rungs", "time": 7, "predecessors": ["legs"]}, {"id": "feet", "time": 2.5, "predecessors": ["legs"]}]}', '5c2bd9061cb8');
INSERT INTO public.problems VALUES ('6fa2e0cb-1be7-4b81-b75c-33303512aa88', '2026-12-23 06:42:01.942371+00', '凳子, rev ''B''', 'Bench 1', 4, '{"name": "\u51f3\u5b50, rev ''B''", "line": "Bench 1", "cycle_time": 10, "tasks": [{"id": "seat", "time": 6, "predecessors": []}, {"id": "legs", "time": 4, "predecessors": ["seat"]}, {"id": "rungs", "time": 7, "predecessors": ["legs"]}, {"id": "feet", "time": 2.5, "predecessors": ["legs"]}]}', '5c2bd9061cb8');
INSERT INTO public.problems VALUES ('19ac7705-b300-4f34-961d-b02f94459876', '2026-12-23 06:42:02.078273+00', 'Stools, two models', 'Bench 2', 4, '{"name": "Stools, two models", "line": "Bench 2", "time_unit": "min", "cycle_time": 12.5, "stations": 3, "tasks": [{"id": "seat", "name": "Sand the seat", "time": 6, "predecessors": [], "time_stddev": 0.5}, {"id": "legs", "time": 4.000001, "predecessors": ["seat"], "current_station": 2}, {"id": "rungs", "predecessors": ["legs"], "times": {"bar": 7}, "uses": {"space": 2.5}}, {"id": "paint", "predecessors": [], "times": {"low": 3, "bar": 4.5}, "allowed_stations": [3, 4]}], "together": [["seat", "legs"]], "apart": [["rungs", "paint"]], "station_limits": {"space": 4}, "models": {"low": 60, "bar": 40}}', '5c2bd9061cb8');
INSERT INTO public.runs VALUES ('07307c58-d010-40df-b383-3d96d6c23da2', '857fb79f-347e-4b40-9da3-05b8c2232ad0', NULL, 'Bench 1', 'rpw', NULL, 'failed', '2026-12-23 06:42:01.372436+00', '2026-12-23 06:42:01.387965+00', '2026-12-23 06:42:01.392693+00', '2026-12-23 06:42:01.372436+00', 1, 0, NULL, NULL, NULL, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', 'infeasible', 'a cycle time of 10 needs at least 2 stations, so no balance on 1 exists', '{"cycle_time": 10, "stations": 1, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL, '5c2bd9061cb8', NULL, NULL);
INSERT INTO public.runs VALUES ('d582f708-5848-44fc-b316-f315f5796bae', '857fb79f-347e-4b40-9da3-05b8c2232ad0', NULL, 'Bench 1', 'rpw', '=1+1', 'cancelled', '2026-12-23 06:42:01.410668+00', NULL, '2026-12-23 06:42:01.863254+00', '2026-12-23 06:42:01.410668+00', 0, 0, NULL, NULL, NULL, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL, '5c2bd9061cb8', NULL, NULL);
INSERT INTO public.runs VALUES ('cec6d0eb-56a4-4117-8ee2-2e91949bca5a', '857fb79f-347e-4b40-9da3-05b8c2232ad0', NULL, 'Bench 1', 'aco', NULL, 'succeeded', '2026-12-23 06:42:01.217325+00', '2026-12-23 06:42:01.265881+00', '2026-12-23 06:42:01.299911+00', '2026-12-23 06:42:01.217325+00', 1, 0, NULL, NULL, NULL, false, 3, 'http://mes.example/', NULL, 1, '2026-12-23 06:42:01.357716+00', NULL, '0.1.0', NULL, NULL, '{"cycle_time": 10, "stations": null, "algorithm": "aco", "seed": 0, "time_limit": 10.0, "iterations": 3, "threads": 1, "smooth": true, "params": {"objective": "scaled", "efficiency_weight": 10.0, "alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "ants": 4, "tau0": 1.0, "r1": 0.6, "r2": 0.3, "r3": 0.1}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', '{"station_count": 2, "cycle_time": 10, "bottleneck_time": 10, "efficiency": 0.975, "smoothness": 0.35355339059327373, "idle_time": 0.5, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10, "idle": 0}, {"number": 2, "tasks": ["rungs", "feet"], "load": 9.5, "idle": 0.5}], "algorithm": "aco", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": true, "stop_reason": "iterations", "iterations": 3, "solve_seconds": 0.0024413900000581634}', '5c2bd9061cb8', '2026-12-23 06:42:02.049401+00', NULL);
INSERT INTO public.runs VALUES ('2457d2a0-cff9-4245-ba21-4ec5d3f77f17', '857fb79f-347e-4b40-9da3-05b8c2232ad0', NULL, 'Bench 1', 'ga', NULL, 'running', '2026-12-23 06:42:01.88778+00', '2026-12-23 06:42:01.919773+00', NULL, NULL, 2, 1, '2026-12-23 06:43:01.919773+00', '5bb95a86-6f23-4b52-9435-69b26cea3069', 1, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 10, "stations": null, "algorithm": "ga", "seed": 0, "time_limit": 10.0, "iterations": 100, "threads": 1, "smooth": true, "params": {"objective": "scaled", "efficiency_weight": 10.0, "population": 50, "crossover_rate": 0.9, "mutation_rate": 0.05}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL, '5c2bd9061cb8', NULL, NULL);
INSERT INTO public.runs VALUES ('fc701c60-fb4f-42d6-8635-f07e4334016f', '6fa2e0cb-1be7-4b81-b75c-33303512aa88', NULL, 'Bench 1', 'rpw', NULL, 'queued', '2026-12-23 06:42:01.943203+00', NULL, NULL, '2026-12-23 06:42:01.943203+00', 0, 0, NULL, NULL, NULL, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL, '5c2bd9061cb8', NULL, NULL);
INSERT INTO public.runs VALUES ('e8b042f8-4b97-4168-bf7a-cf7144d9e240', '857fb79f-347e-4b40-9da3-05b8c2232ad0', NULL, 'Bench 1', 'manual', NULL, 'succeeded', '2026-12-23 06:42:02.016152+00', '2026-12-23 06:42:02.016152+00', '2026-12-23 06:42:02.016152+00', '2026-12-23 06:42:02.016152+00', 0, 0, NULL, NULL, NULL, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"algorithm": "manual", "stations": null, "cycle_time": 10, "max_moves": null, "mix_rule": "every_model", "confidence": null}', '{"station_count": 3, "cycle_time": 10, "bottleneck_time": 7, "efficiency": 0.65, "smoothness": 0.6454972243679028, "idle_time": 10.5, "stations": [{"number": 1, "tasks": ["seat"], "load": 6, "idle": 4}, {"number": 2, "tasks": ["legs", "feet"], "load": 6.5, "idle": 3.5}, {"number": 3, "tasks": ["rungs"], "load": 7, "idle": 3}], "algorithm": "manual", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": false, "stop_reason": null, "iterations": 0, "solve_seconds": 0.0}', '5c2bd9061cb8', NULL, NULL);
INSERT INTO public.runs VALUES ('747ea163-5b14-4c37-a69d-1c40758168db', '857fb79f-347e-4b40-9da3-05b8c2232ad0', 'fc54ba4b-966a-4000-aef3-89f3d2e8fc7b', 'Bench 1', 'rpw', NULL, 'succeeded', '2026-12-23 06:42:01.972308+00', '2026-12-23 06:42:01.9845+00', '2026-12-23 06:42:01.99243+00', '2026-12-23 06:42:01.972308+00', 1, 0, NULL, NULL, NULL, false, 1, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 12, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', '{"station_count": 2, "cycle_time": 12, "bottleneck_time": 10, "efficiency": 0.8125, "smoothness": 0.35355339059327373, "idle_time": 4.5, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10, "idle": 2}, {"number": 2, "tasks": ["rungs", "feet"], "load": 9.5, "idle": 2.5}], "algorithm": "rpw", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": true, "stop_reason": "iterations", "iterations": 1, "solve_seconds": 0.001232246000199666}', '5c2bd9061cb8', '2026-12-23 06:42:02.065893+00', NULL);
INSERT INTO public.runs VALUES ('8120e66d-7958-417a-bd93-f1d0bb4e31ff', '19ac7705-b300-4f34-961d-b02f94459876', NULL, 'Bench 2', 'auto', NULL, 'succeeded', '2026-12-23 06:42:02.087672+00', '2026-12-23 06:42:02.095277+00', '2026-12-23 06:42:02.129294+00', '2026-12-23 06:42:02.087672+00', 1, 0, NULL, NULL, NULL, false, 5, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 12.5, "stations": null, "algorithm": "auto", "seed": 0, "time_limit": 10.0, "iterations": null, "threads": 1, "smooth": true, "params": {"alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "memory_mb": 600}, "max_moves": 1, "mix_rule": "every_model", "confidence": 0.95}', '{"station_count": 3, "cycle_time": 12.5, "bottleneck_time": 10.000001, "efficiency": 0.43733336, "smoothness": 5.5617751123180685, "idle_time": 21.099999, "stations": [{"number": 2, "tasks": ["seat", "legs"], "load": 10.000001, "idle": 2.499999, "needed_time": 10.822428, "stddev": 0.5, "on_time_chance": 0.9999997133454548, "model_loads": {"low": 10.000001, "bar": 10.000001}, "model_stddevs": {"low": 0.5, "bar": 0.5}, "model_chances": {"low": 0.9999997133454547, "bar": 0.9999997133454547}, "uses": {"space": 0}}, {"number": 3, "tasks": ["rungs"], "load": 2.8, "idle": 9.7, "needed_time": 7, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 0, "bar": 7}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 2.5}}, {"number": 4, "tasks": ["paint"], "load": 3.6, "idle": 8.9, "needed_time": 4.5, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 3, "bar": 4.5}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 0.9999997133454548, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 10.000001, "efficiency": 0.34666669333333333, "smoothness": 7.047458974694402, "on_time_chance": 0.9999997133454547}, {"name": "bar", "share": 0.4, "bottleneck_time": 10.000001, "efficiency": 0.57333336, "smoothness": 3.617089852353777, "on_time_chance": 0.9999997133454547}], "overruns": [], "moves": [], "before": {"station_count": 1, "cycle_time": 12.5, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "idle_time": 8.499999, "stations": [{"number": 2, "tasks": ["legs"], "load": 4.000001, "idle": 8.499999, "needed_time": 4.000001, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 4.000001, "bar": 4.000001}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 1.0, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "on_time_chance": 1.0}, {"name": "bar", "share": 0.4, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "on_time_chance": 1.0}], "overruns": [], "valid": true, "violations": []}, "algorithm": "auto", "seed": 0, "goal": "fewest_stations", "lower_bound": 3, "optimal": true, "stop_reason": "optimal", "iterations": 5, "solve_seconds": 0.02583235300016895}', '5c2bd9061cb8', NULL, NULL);
INSERT INTO public.runs VALUES ('6a08c24e-5567-402f-949d-27ae125ee8f3', '19ac7705-b300-4f34-961d-b02f94459876', NULL, 'Bench 2', 'auto', NULL, 'succeeded', '2026-12-23 06:42:02.14486+00', '2026-12-23 06:42:02.152299+00', '2026-12-23 06:42:02.188525+00', '2026-12-23 06:42:02.14486+00', 1, 0, NULL, NULL, NULL, false, 3, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": null, "stations": 3, "algorithm": "auto", "seed": 7, "time_limit": 10.0, "iterations": null, "threads": 2, "smooth": true, "params": {"alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "memory_mb": 600}, "max_moves": null, "mix_rule": "average", "confidence": null}', '{"station_count": 3, "cycle_time": 10.000001, "bottleneck_time": 10.000001, "efficiency": 0.5466666453333354, "smoothness": 5.5617751123180685, "idle_time": 13.600002, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10.000001, "idle": 0, "needed_time": 10.000001, "stddev": 0.5, "on_time_chance": 0.5, "model_loads": {"low": 10.000001, "bar": 10.000001}, "model_stddevs": {"low": 0.5, "bar": 0.5}, "model_chances": {"low": 0.5, "bar": 0.5}, "uses": {"space": 0}}, {"number": 2, "tasks": ["rungs"], "load": 2.8, "idle": 7.200001, "needed_time": 2.8, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 0, "bar": 7}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 2.5}}, {"number": 3, "tasks": ["paint"], "load": 3.6, "idle": 6.400001, "needed_time": 3.6, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 3, "bar": 4.5}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 0.5, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 10.000001, "efficiency": 0.43333332333333435, "smoothness": 7.047458974694402, "on_time_chance": 0.5}, {"name": "bar", "share": 0.4, "bottleneck_time": 10.000001, "efficiency": 0.7166666283333372, "smoothness": 3.617089852353777, "on_time_chance": 0.5}], "overruns": [], "moves": [{"task": "legs", "from_station": 2, "to_station": 1}], "before": {"station_count": 1, "cycle_time": 4.000001, "bottleneck_time": 4.000001, "efficiency": 1.0, "smoothness": 0.0, "idle_time": 0, "stations": [{"number": 2, "tasks": ["legs"], "load": 4.000001, "idle": 0, "needed_time": 4.000001, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 4.000001, "bar": 4.000001}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 1.0, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 4.000001, "efficiency": 1.0, "smoothness": 0.0, "on_time_chance": 1.0}, {"name": "bar", "share": 0.4, "bottleneck_time": 4.000001, "efficiency": 1.0, "smoothness": 0.0, "on_time_chance": 1.0}], "overruns": [], "valid": true, "violations": []}, "algorithm": "auto", "seed": 7, "goal": "shortest_cycle", "lower_bound": 10.000001, "optimal": true, "stop_reason": "optimal", "iterations": 3, "solve_seconds": 0.02850535600009607}', '5c2bd9061cb8', NULL, NULL);
INSERT INTO public.runs VALUES ('4abfb408-dfae-4908-b8e8-cc13a526c8bc', '19ac7705-b300-4f34-961d-b02f94459876', NULL, 'Bench 2', 'auto', NULL, 'succeeded', '2026-12-23 06:42:02.209684+00', '2026-12-23 06:42:02.218999+00', '2026-12-23 06:42:02.238516+00', '2026-12-23 06:42:02.209684+00', 1, 0, NULL, NULL, NULL, false, 2, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 12.5, "stations": 3, "algorithm": "auto", "seed": 0, "time_limit": 10.0, "iterations": null, "threads": 1, "smooth": true, "params": {"alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "memory_mb": 600}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', '{"station_count": 3, "cycle_time": 12.5, "bottleneck_time": 10.000001, "efficiency": 0.43733336, "smoothness": 5.5617751123180685, "idle_time": 21.099999, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10.000001, "idle": 2.499999, "needed_time": 10.000001, "stddev": 0.5, "on_time_chance": 0.9999997133454548, "model_loads": {"low": 10.000001, "bar": 10.000001}, "model_stddevs": {"low": 0.5, "bar": 0.5}, "model_chances": {"low": 0.9999997133454547, "bar": 0.9999997133454547}, "uses": {"space": 0}}, {"number": 2, "tasks": ["rungs"], "load": 2.8, "idle": 9.7, "needed_time": 7, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 0, "bar": 7}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 2.5}}, {"number": 3, "tasks": ["paint"], "load": 3.6, "idle": 8.9, "needed_time": 4.5, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 3, "bar": 4.5}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 0.9999997133454548, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 10.000001, "efficiency": 0.34666669333333333, "smoothness": 7.047458974694402, "on_time_chance": 0.9999997133454547}, {"name": "bar", "share": 0.4, "bottleneck_time": 10.000001, "efficiency": 0.57333336, "smoothness": 3.617089852353777, "on_time_chance": 0.9999997133454547}], "overruns": [], "moves": [{"task": "legs", "from_station": 2, "to_station": 1}], "before": {"station_count": 1, "cycle_time": 12.5, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "idle_time": 8.499999, "stations": [{"number": 2, "tasks": ["legs"], "load": 4.000001, "idle": 8.499999, "needed_time": 4.000001, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 4.000001, "bar": 4.000001}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 1.0, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "on_time_chance": 1.0}, {"name": "bar", "share": 0.4, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "on_time_chance": 1.0}], "overruns": [], "valid": true, "violations": []}, "algorithm": "auto", "seed": 0, "goal": "smoothest", "lower_bound": 2, "optimal": true, "stop_reason": "optimal", "iterations": 2, "solve_seconds": 0.0071266690001721145}', '5c2bd9061cb8', NULL, NULL);
INSERT INTO public.runs VALUES ('f976c291-f697-4521-949c-924ad1a221ee', '19ac7705-b300-4f34-961d-b02f94459876', NULL, 'Bench 2', 'auto', 'waits for a later version', 'queued', '2026-12-23 06:42:02.254994+00', NULL, NULL, '2026-12-23 06:42:02.254994+00', 0, 0, NULL, NULL, NULL, false, 0, NULL, NULL, 0, NULL, NULL, '0.1.0', NULL, NULL, '{"cycle_time": 11, "stations": null, "algorithm": "auto", "seed": 0, "time_limit": 10.0, "iterations": null, "threads": 1, "smooth": true, "params": {"alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "memory_mb": 600}, "max_moves": null, "mix_rule": "every_model", "confidence": null}', NULL, '5c2bd9061cb8', NULL, NULL);
INSERT INTO public.sign_ins VALUES ('5aac66b6381a96f999a6f30d578c57563a7ad5081213719a7f5074daaea36a67', '5c2bd9061cb8', '2126-11-29 06:42:01.081165+00');
INSERT INTO public.sweeps VALUES ('fc54ba4b-966a-4000-aef3-89f3d2e8fc7b', '857fb79f-347e-4b40-9da3-05b8c2232ad0', 'Bench 1', NULL, '2026-12-23 06:42:01.969577+00', '{"algorithm": "rpw"}', '{"cycle_time": [12]}', '5c2bd9061cb8');
INSERT INTO public.tallies VALUES ('ended', 'failed', 1, 0);
INSERT INTO public.tallies VALUES ('ended', 'cancelled', 1, 0);
INSERT INTO public.tallies VALUES ('retries', 'worker_lost', 1, 0);
INSERT INTO public.tallies VALUES ('solve', '0.01', 2, 0.012657999999999999);
INSERT INTO public.tallies VALUES ('wait', '0.05', 3, 0.076277);
INSERT INTO public.tallies VALUES ('ended', 'succeeded', 5, 0);
INSERT INTO public.tallies VALUES ('solve', '0.05', 4, 0.12379000000000001);
INSERT INTO public.tallies VALUES ('wait', '0.01', 3, 0.024359);
INSERT INTO public.workers VALUES ('3d0f883d-a56a-4528-a258-c4577c8435e2', 2, '2026-12-23 06:42:16.106415+00', 'vm', 'active');
SELECT pg_catalog.setval('public.messages_id_seq', 10, true);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT pk_api_keys PRIMARY KEY (id);
ALTER TABLE ONLY public.history
    ADD CONSTRAINT pk_history PRIMARY KEY (run_id, iteration);
ALTER TABLE ONLY public.idempotency_keys
    ADD CONSTRAINT pk_idempotency_keys PRIMARY KEY (scope, key);
ALTER TABLE ONLY public.messages
    ADD CONSTRAINT pk_messages PRIMARY KEY (id);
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
CREATE INDEX ix_runs_finished_at ON public.runs USING btree (finished_at) WHERE ((callback_url IS NOT NULL) AND (webhook_delivered_at IS NULL));
CREATE INDEX ix_runs_label ON public.runs USING btree (label, created_at, id);
CREATE INDEX ix_runs_line ON public.runs USING btree (line, created_at, id);
CREATE INDEX ix_runs_problem_id ON public.runs USING btree (problem_id, created_at, id);
CREATE INDEX ix_runs_started_at ON public.runs USING btree (started_at);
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

BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0002');
CREATE TABLE api_keys (
	id TEXT NOT NULL, 
	name TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	revoked_at DATETIME, scope TEXT DEFAULT 'write' NOT NULL, 
	CONSTRAINT pk_api_keys PRIMARY KEY (id), 
	CONSTRAINT uq_api_keys_digest UNIQUE (digest)
);
INSERT INTO "api_keys" VALUES('707ed525e556','planning tool','abcee77edfae39e2b0f9ff253e64bca696e1f655c8d6f9df964023efa214e6ab','2026-12-23 06:41:57.820178',NULL,'write');
INSERT INTO "api_keys" VALUES('ade3db3ad6df','old laptop','951156f44277a37245fa8f28c5be7bc8746dd0097777e93a65c569f15e32fcd1','2026-12-23 06:41:57.837632','2026-12-23 06:41:57.842930','write');
INSERT INTO "api_keys" VALUES('fab29a708d7c','Prometheus','1eb7021cabd52e66424942195bc854009ef09205fd68e036ac5bc6902d9d9c37','2026-12-23 06:41:57.845508',NULL,'metrics');
CREATE TABLE history (
	run_id CHAR(32) NOT NULL, 
	iteration INTEGER NOT NULL, 
	document JSON NOT NULL, 
	CONSTRAINT pk_history PRIMARY KEY (run_id, iteration), 
	CONSTRAINT fk_history_run_id FOREIGN KEY(run_id) REFERENCES runs (id) ON DELETE CASCADE
);
INSERT INTO "history" VALUES('d86828088b4d41d5a9fa5a4422e64976',1,'{"iteration":1,"elapsed_seconds":0.004049729999906049,"phase":"start","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":2,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO "history" VALUES('d86828088b4d41d5a9fa5a4422e64976',2,'{"iteration":2,"elapsed_seconds":0.025524496999878465,"phase":"colony","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":3,"iteration_best":null,"iteration_mean":null,"evaporation":1.0}');
INSERT INTO "history" VALUES('d86828088b4d41d5a9fa5a4422e64976',3,'{"iteration":3,"elapsed_seconds":0.029418795999845315,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":3,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO "history" VALUES('d86828088b4d41d5a9fa5a4422e64976',4,'{"iteration":4,"elapsed_seconds":0.039063758999873244,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":3,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO "history" VALUES('d86828088b4d41d5a9fa5a4422e64976',5,'{"iteration":5,"elapsed_seconds":0.040846395999778906,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":3,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO "history" VALUES('8ecc81e975be45adb20891d8cafd4f8f',1,'{"iteration":1,"elapsed_seconds":0.0026209350000954146,"phase":"start","station_count":3,"bottleneck_time":10.000001,"efficiency":0.5466666453333354,"smoothness":5.5617751123180685,"objective":4.910488997719293,"lower_bound":10.000001,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO "history" VALUES('8ecc81e975be45adb20891d8cafd4f8f',2,'{"iteration":2,"elapsed_seconds":0.01607048000028044,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.5466666453333354,"smoothness":5.5617751123180685,"objective":4.910488997719293,"lower_bound":10.000001,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO "history" VALUES('8ff5e5aaa44d464e86dae1c3676aa85f',1,'{"iteration":1,"elapsed_seconds":0.0021928649998699257,"phase":"start","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":2,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO "history" VALUES('8ff5e5aaa44d464e86dae1c3676aa85f',2,'{"iteration":2,"elapsed_seconds":0.01776312899983168,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":2,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
CREATE TABLE idempotency_keys (
	scope TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	fingerprint TEXT NOT NULL, 
	answer JSON NOT NULL, 
	CONSTRAINT pk_idempotency_keys PRIMARY KEY (scope, "key")
);
INSERT INTO "idempotency_keys" VALUES('707ed525e556 /api/v1/runs','order-17','2026-12-23 06:41:59.841418','bf9a4fee3a957df86a2ced7ebadd870aa7e9a1abe7623718d9d585a79e65bb9f','{"status": 202, "location": "/api/v1/runs/aeba3c6d-9c51-4e35-987d-5c453b5b6a45", "body": {"id": "aeba3c6d-9c51-4e35-987d-5c453b5b6a45", "problem_id": "f1643bd0-1e57-47da-b966-65e9c60caf08", "sweep_id": null, "line": "Bench 1", "label": null, "key_id": "707ed525e556", "status": "queued", "options": {"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}, "solver_version": "0.1.0", "created_at": "2026-12-23T06:41:59.842299Z", "started_at": null, "finished_at": null, "attempt": 0, "lost_attempts": 0, "iterations": 0, "history_pruned_at": null, "result": null, "error": null, "error_code": null, "callback_url": null, "webhook": null}}');
CREATE TABLE messages (
	id INTEGER NOT NULL, 
	priority INTEGER NOT NULL, 
	payload JSON NOT NULL, 
	CONSTRAINT pk_messages PRIMARY KEY (id)
);
CREATE TABLE problems (
	id CHAR(32) NOT NULL, 
	created_at DATETIME NOT NULL, 
	name TEXT, 
	line TEXT, 
	task_count INTEGER NOT NULL, 
	document JSON NOT NULL, key_id TEXT, 
	CONSTRAINT pk_problems PRIMARY KEY (id)
);
INSERT INTO "problems" VALUES('a3a24fa08d044541a70da27e09e4cd35','2026-12-23 06:41:57.962788','Stool','Bench 1',4,'{"name": "Stool", "line": "Bench 1", "cycle_time": 10, "tasks": [{"id": "seat", "time": 6, "predecessors": []}, {"id": "legs", "time": 4, "predecessors": ["seat"]}, {"id": "rungs", "time": 7, "predecessors": ["legs"]}, {"id": "feet", "time": 2.5, "predecessors": ["legs"]}]}','707ed525e556');
INSERT INTO "problems" VALUES('f1643bd01e5747dab96665e9c60caf08','2026-12-23 06:41:59.841970','凳子, rev ''B''','Bench 1',4,'{"name": "\u51f3\u5b50, rev ''B''", "line": "Bench 1", "cycle_time": 10, "tasks": [{"id": "seat", "time": 6, "predecessors": []}, {"id": "legs", "time": 4, "predecessors": ["seat"]}, {"id": "rungs", "time": 7, "predecessors": ["legs"]}, {"id": "feet", "time": 2.5, "predecessors": ["legs"]}]}','707ed525e556');
INSERT INTO "problems" VALUES('c9b79f12ea914036a12193d3332e2618','2026-12-23 06:41:59.921854','Stools, two models','Bench 2',4,'{"name": "Stools, two models", "line": "Bench 2", "time_unit": "min", "cycle_time": 12.5, "stations": 3, "tasks": [{"id": "seat", "name": "Sand the seat", "time": 6, "predecessors": [], "time_stddev": 0.5}, {"id": "legs", "time": 4.000001, "predecessors": ["seat"], "current_station": 2}, {"id": "rungs", "predecessors": ["legs"], "times": {"bar": 7}, "uses": {"space": 2.5}}, {"id": "paint", "predecessors": [], "times": {"low": 3, "bar": 4.5}, "allowed_stations": [3, 4]}], "together": [["seat", "legs"]], "apart": [["rungs", "paint"]], "station_limits": {"space": 4}, "models": {"low": 60, "bar": 40}}','707ed525e556');
CREATE TABLE runs (
	id CHAR(32) NOT NULL, 
	problem_id CHAR(32) NOT NULL, 
	sweep_id CHAR(32), 
	line TEXT, 
	algorithm TEXT NOT NULL, 
	label TEXT, 
	status TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	started_at DATETIME, 
	finished_at DATETIME, 
	published_at DATETIME, 
	attempt INTEGER NOT NULL, 
	lost_attempts INTEGER NOT NULL, 
	lease_expires_at DATETIME, 
	worker_id CHAR(32), 
	worker_pid INTEGER, 
	cancel_requested BOOLEAN NOT NULL, 
	iterations INTEGER NOT NULL, 
	callback_url TEXT, 
	webhook_due_at DATETIME, 
	webhook_attempts INTEGER NOT NULL, 
	webhook_delivered_at DATETIME, 
	webhook_error TEXT, 
	solver_version TEXT NOT NULL, 
	error_code TEXT, 
	error TEXT, 
	options JSON NOT NULL, 
	result JSON, key_id TEXT, history_pruned_at DATETIME, webhook_body TEXT, 
	CONSTRAINT pk_runs PRIMARY KEY (id), 
	CONSTRAINT fk_runs_problem_id FOREIGN KEY(problem_id) REFERENCES problems (id), 
	CONSTRAINT fk_runs_sweep_id FOREIGN KEY(sweep_id) REFERENCES sweeps (id)
);
INSERT INTO "runs" VALUES('f388878a84ae4d77ad2313b07ab9b695','a3a24fa08d044541a70da27e09e4cd35',NULL,'Bench 1','aco',NULL,'succeeded','2026-12-23 06:41:57.987766','2026-12-23 06:41:58.005082','2026-12-23 06:41:59.656180','2026-12-23 06:41:57.987811',1,0,NULL,NULL,NULL,0,3,'http://mes.example/',NULL,1,'2026-12-23 06:41:59.682430',NULL,'0.1.0',NULL,NULL,'{"cycle_time": 10, "stations": null, "algorithm": "aco", "seed": 0, "time_limit": 10.0, "iterations": 3, "threads": 1, "smooth": true, "params": {"objective": "scaled", "efficiency_weight": 10.0, "alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "ants": 4, "tau0": 1.0, "r1": 0.6, "r2": 0.3, "r3": 0.1}, "max_moves": null, "mix_rule": "every_model", "confidence": null}','{"station_count": 2, "cycle_time": 10, "bottleneck_time": 10, "efficiency": 0.975, "smoothness": 0.35355339059327373, "idle_time": 0.5, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10, "idle": 0}, {"number": 2, "tasks": ["rungs", "feet"], "load": 9.5, "idle": 0.5}], "algorithm": "aco", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": true, "stop_reason": "iterations", "iterations": 3, "solve_seconds": 0.0017248890001155814}','707ed525e556','2026-12-23 06:41:59.906977',NULL);
INSERT INTO "runs" VALUES('179a75355b684f998f0c4ae750519e67','a3a24fa08d044541a70da27e09e4cd35',NULL,'Bench 1','rpw',NULL,'failed','2026-12-23 06:41:59.688511','2026-12-23 06:41:59.700314','2026-12-23 06:41:59.765518','2026-12-23 06:41:59.688552',1,0,NULL,NULL,NULL,0,0,NULL,NULL,0,NULL,NULL,'0.1.0','infeasible','a cycle time of 10 needs at least 2 stations, so no balance on 1 exists','{"cycle_time": 10, "stations": 1, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL,'707ed525e556',NULL,NULL);
INSERT INTO "runs" VALUES('0af2caf4ab3643afa059a0d97adcfed8','a3a24fa08d044541a70da27e09e4cd35',NULL,'Bench 1','rpw','=1+1','cancelled','2026-12-23 06:41:59.771459',NULL,'2026-12-23 06:41:59.789866','2026-12-23 06:41:59.771513',0,0,NULL,NULL,NULL,0,0,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL,'707ed525e556',NULL,NULL);
INSERT INTO "runs" VALUES('638c564c20a14636a951ffd7d0cc25c2','a3a24fa08d044541a70da27e09e4cd35',NULL,'Bench 1','ga',NULL,'running','2026-12-23 06:41:59.796182','2026-12-23 06:41:59.825584',NULL,NULL,2,1,'2026-12-23 06:42:59.825646','026e751f4d264d61ab2eea12205183f8',1,0,0,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 10, "stations": null, "algorithm": "ga", "seed": 0, "time_limit": 10.0, "iterations": 100, "threads": 1, "smooth": true, "params": {"objective": "scaled", "efficiency_weight": 10.0, "population": 50, "crossover_rate": 0.9, "mutation_rate": 0.05}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL,'707ed525e556',NULL,NULL);
INSERT INTO "runs" VALUES('aeba3c6d9c514e35987d5c453b5b6a45','f1643bd01e5747dab96665e9c60caf08',NULL,'Bench 1','rpw',NULL,'queued','2026-12-23 06:41:59.842299',NULL,NULL,'2026-12-23 06:41:59.842320',0,0,NULL,NULL,NULL,0,0,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL,'707ed525e556',NULL,NULL);
INSERT INTO "runs" VALUES('aa9c8a5ff00340bc95eaa182de6f3aac','a3a24fa08d044541a70da27e09e4cd35','108ebb6ff469493cbc003a6e093f902e','Bench 1','rpw',NULL,'succeeded','2026-12-23 06:41:59.868672','2026-12-23 06:41:59.878940','2026-12-23 06:41:59.882039','2026-12-23 06:41:59.868696',1,0,NULL,NULL,NULL,0,1,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 12, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}','{"station_count": 2, "cycle_time": 12, "bottleneck_time": 10, "efficiency": 0.8125, "smoothness": 0.35355339059327373, "idle_time": 4.5, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10, "idle": 2}, {"number": 2, "tasks": ["rungs", "feet"], "load": 9.5, "idle": 2.5}], "algorithm": "rpw", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": true, "stop_reason": "iterations", "iterations": 1, "solve_seconds": 0.001336982000111675}','707ed525e556','2026-12-23 06:41:59.916527',NULL);
INSERT INTO "runs" VALUES('ed2a889b91244ed08b60533cce5344af','a3a24fa08d044541a70da27e09e4cd35',NULL,'Bench 1','manual',NULL,'succeeded','2026-12-23 06:41:59.894023','2026-12-23 06:41:59.894068','2026-12-23 06:41:59.894077','2026-12-23 06:41:59.894083',0,0,NULL,NULL,NULL,0,0,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"algorithm": "manual", "stations": null, "cycle_time": 10, "max_moves": null, "mix_rule": "every_model", "confidence": null}','{"station_count": 3, "cycle_time": 10, "bottleneck_time": 7, "efficiency": 0.65, "smoothness": 0.6454972243679028, "idle_time": 10.5, "stations": [{"number": 1, "tasks": ["seat"], "load": 6, "idle": 4}, {"number": 2, "tasks": ["legs", "feet"], "load": 6.5, "idle": 3.5}, {"number": 3, "tasks": ["rungs"], "load": 7, "idle": 3}], "algorithm": "manual", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": false, "stop_reason": null, "iterations": 0, "solve_seconds": 0.0}','707ed525e556',NULL,NULL);
INSERT INTO "runs" VALUES('d86828088b4d41d5a9fa5a4422e64976','c9b79f12ea914036a12193d3332e2618',NULL,'Bench 2','auto',NULL,'succeeded','2026-12-23 06:41:59.925470','2026-12-23 06:41:59.928933','2026-12-23 06:42:00.290368','2026-12-23 06:41:59.925495',1,0,NULL,NULL,NULL,0,5,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 12.5, "stations": null, "algorithm": "auto", "seed": 0, "time_limit": 10.0, "iterations": null, "threads": 1, "smooth": true, "params": {"alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "memory_mb": 600}, "max_moves": 1, "mix_rule": "every_model", "confidence": 0.95}','{"station_count": 3, "cycle_time": 12.5, "bottleneck_time": 10.000001, "efficiency": 0.43733336, "smoothness": 5.5617751123180685, "idle_time": 21.099999, "stations": [{"number": 2, "tasks": ["seat", "legs"], "load": 10.000001, "idle": 2.499999, "needed_time": 10.822428, "stddev": 0.5, "on_time_chance": 0.9999997133454548, "model_loads": {"low": 10.000001, "bar": 10.000001}, "model_stddevs": {"low": 0.5, "bar": 0.5}, "model_chances": {"low": 0.9999997133454547, "bar": 0.9999997133454547}, "uses": {"space": 0}}, {"number": 3, "tasks": ["rungs"], "load": 2.8, "idle": 9.7, "needed_time": 7, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 0, "bar": 7}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 2.5}}, {"number": 4, "tasks": ["paint"], "load": 3.6, "idle": 8.9, "needed_time": 4.5, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 3, "bar": 4.5}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 0.9999997133454548, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 10.000001, "efficiency": 0.34666669333333333, "smoothness": 7.047458974694402, "on_time_chance": 0.9999997133454547}, {"name": "bar", "share": 0.4, "bottleneck_time": 10.000001, "efficiency": 0.57333336, "smoothness": 3.617089852353777, "on_time_chance": 0.9999997133454547}], "overruns": [], "moves": [], "before": {"station_count": 1, "cycle_time": 12.5, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "idle_time": 8.499999, "stations": [{"number": 2, "tasks": ["legs"], "load": 4.000001, "idle": 8.499999, "needed_time": 4.000001, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 4.000001, "bar": 4.000001}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 1.0, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "on_time_chance": 1.0}, {"name": "bar", "share": 0.4, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "on_time_chance": 1.0}], "overruns": [], "valid": true, "violations": []}, "algorithm": "auto", "seed": 0, "goal": "fewest_stations", "lower_bound": 3, "optimal": true, "stop_reason": "optimal", "iterations": 5, "solve_seconds": 0.04264591399987694}','707ed525e556',NULL,NULL);
INSERT INTO "runs" VALUES('8ecc81e975be45adb20891d8cafd4f8f','c9b79f12ea914036a12193d3332e2618',NULL,'Bench 2','auto',NULL,'succeeded','2026-12-23 06:42:00.317974','2026-12-23 06:42:00.327338','2026-12-23 06:42:00.363069','2026-12-23 06:42:00.318040',1,0,NULL,NULL,NULL,0,2,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": null, "stations": 3, "algorithm": "auto", "seed": 7, "time_limit": 10.0, "iterations": null, "threads": 2, "smooth": true, "params": {"alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "memory_mb": 600}, "max_moves": null, "mix_rule": "average", "confidence": null}','{"station_count": 3, "cycle_time": 10.000001, "bottleneck_time": 10.000001, "efficiency": 0.5466666453333354, "smoothness": 5.5617751123180685, "idle_time": 13.600002, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10.000001, "idle": 0, "needed_time": 10.000001, "stddev": 0.5, "on_time_chance": 0.5, "model_loads": {"low": 10.000001, "bar": 10.000001}, "model_stddevs": {"low": 0.5, "bar": 0.5}, "model_chances": {"low": 0.5, "bar": 0.5}, "uses": {"space": 0}}, {"number": 2, "tasks": ["rungs"], "load": 2.8, "idle": 7.200001, "needed_time": 2.8, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 0, "bar": 7}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 2.5}}, {"number": 3, "tasks": ["paint"], "load": 3.6, "idle": 6.400001, "needed_time": 3.6, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 3, "bar": 4.5}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 0.5, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 10.000001, "efficiency": 0.43333332333333435, "smoothness": 7.047458974694402, "on_time_chance": 0.5}, {"name": "bar", "share": 0.4, "bottleneck_time": 10.000001, "efficiency": 0.7166666283333372, "smoothness": 3.617089852353777, "on_time_chance": 0.5}], "overruns": [], "moves": [{"task": "legs", "from_station": 2, "to_station": 1}], "before": {"station_count": 1, "cycle_time": 4.000001, "bottleneck_time": 4.000001, "efficiency": 1.0, "smoothness": 0.0, "idle_time": 0, "stations": [{"number": 2, "tasks": ["legs"], "load": 4.000001, "idle": 0, "needed_time": 4.000001, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 4.000001, "bar": 4.000001}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 1.0, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 4.000001, "efficiency": 1.0, "smoothness": 0.0, "on_time_chance": 1.0}, {"name": "bar", "share": 0.4, "bottleneck_time": 4.000001, "efficiency": 1.0, "smoothness": 0.0, "on_time_chance": 1.0}], "overruns": [], "valid": true, "violations": []}, "algorithm": "auto", "seed": 7, "goal": "shortest_cycle", "lower_bound": 10.000001, "optimal": true, "stop_reason": "optimal", "iterations": 2, "solve_seconds": 0.024662503000172364}','707ed525e556',NULL,NULL);
INSERT INTO "runs" VALUES('8ff5e5aaa44d464e86dae1c3676aa85f','c9b79f12ea914036a12193d3332e2618',NULL,'Bench 2','auto',NULL,'succeeded','2026-12-23 06:42:00.390299','2026-12-23 06:42:00.398149','2026-12-23 06:42:00.424601','2026-12-23 06:42:00.390365',1,0,NULL,NULL,NULL,0,2,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 12.5, "stations": 3, "algorithm": "auto", "seed": 0, "time_limit": 10.0, "iterations": null, "threads": 1, "smooth": true, "params": {"alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "memory_mb": 600}, "max_moves": null, "mix_rule": "every_model", "confidence": null}','{"station_count": 3, "cycle_time": 12.5, "bottleneck_time": 10.000001, "efficiency": 0.43733336, "smoothness": 5.5617751123180685, "idle_time": 21.099999, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10.000001, "idle": 2.499999, "needed_time": 10.000001, "stddev": 0.5, "on_time_chance": 0.9999997133454548, "model_loads": {"low": 10.000001, "bar": 10.000001}, "model_stddevs": {"low": 0.5, "bar": 0.5}, "model_chances": {"low": 0.9999997133454547, "bar": 0.9999997133454547}, "uses": {"space": 0}}, {"number": 2, "tasks": ["rungs"], "load": 2.8, "idle": 9.7, "needed_time": 7, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 0, "bar": 7}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 2.5}}, {"number": 3, "tasks": ["paint"], "load": 3.6, "idle": 8.9, "needed_time": 4.5, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 3, "bar": 4.5}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 0.9999997133454548, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 10.000001, "efficiency": 0.34666669333333333, "smoothness": 7.047458974694402, "on_time_chance": 0.9999997133454547}, {"name": "bar", "share": 0.4, "bottleneck_time": 10.000001, "efficiency": 0.57333336, "smoothness": 3.617089852353777, "on_time_chance": 0.9999997133454547}], "overruns": [], "moves": [{"task": "legs", "from_station": 2, "to_station": 1}], "before": {"station_count": 1, "cycle_time": 12.5, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "idle_time": 8.499999, "stations": [{"number": 2, "tasks": ["legs"], "load": 4.000001, "idle": 8.499999, "needed_time": 4.000001, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 4.000001, "bar": 4.000001}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 1.0, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "on_time_chance": 1.0}, {"name": "bar", "share": 0.4, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "on_time_chance": 1.0}], "overruns": [], "valid": true, "violations": []}, "algorithm": "auto", "seed": 0, "goal": "smoothest", "lower_bound": 2, "optimal": true, "stop_reason": "optimal", "iterations": 2, "solve_seconds": 0.0182544079998479}','707ed525e556',NULL,NULL);
INSERT INTO "runs" VALUES('1685ce22ea224f179441960c367ecdfc','c9b79f12ea914036a12193d3332e2618',NULL,'Bench 2','auto','waits for a later version','queued','2026-12-23 06:42:00.446354',NULL,NULL,'2026-12-23 06:42:00.446415',0,0,NULL,NULL,NULL,0,0,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 11, "stations": null, "algorithm": "auto", "seed": 0, "time_limit": 10.0, "iterations": null, "threads": 1, "smooth": true, "params": {"alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "memory_mb": 600}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL,'707ed525e556',NULL,NULL);
CREATE TABLE sign_ins (
	digest TEXT NOT NULL, 
	key_id TEXT NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_sign_ins PRIMARY KEY (digest), 
	CONSTRAINT fk_sign_ins_key_id FOREIGN KEY(key_id) REFERENCES api_keys (id)
);
INSERT INTO "sign_ins" VALUES('5aac66b6381a96f999a6f30d578c57563a7ad5081213719a7f5074daaea36a67','707ed525e556','2126-11-29 06:41:57.831765');
CREATE TABLE sweeps (
	id CHAR(32) NOT NULL, 
	problem_id CHAR(32) NOT NULL, 
	line TEXT, 
	label TEXT, 
	created_at DATETIME NOT NULL, 
	options JSON NOT NULL, 
	vary JSON NOT NULL, key_id TEXT, 
	CONSTRAINT pk_sweeps PRIMARY KEY (id), 
	CONSTRAINT fk_sweeps_problem_id FOREIGN KEY(problem_id) REFERENCES problems (id) ON DELETE CASCADE
);
INSERT INTO "sweeps" VALUES('108ebb6ff469493cbc003a6e093f902e','a3a24fa08d044541a70da27e09e4cd35','Bench 1',NULL,'2026-12-23 06:41:59.868213','{"algorithm": "rpw"}','{"cycle_time": [12]}','707ed525e556');
CREATE TABLE tallies (
	name TEXT NOT NULL, 
	bucket TEXT NOT NULL, 
	count BIGINT NOT NULL, 
	total DOUBLE NOT NULL, 
	CONSTRAINT pk_tallies PRIMARY KEY (name, bucket)
);
INSERT INTO "tallies" VALUES('ended','succeeded',5,0.0);
INSERT INTO "tallies" VALUES('solve','5.0',1,1.65100693702697753906e+00);
INSERT INTO "tallies" VALUES('wait','0.05',2,2.8002262115478515625e-02);
INSERT INTO "tallies" VALUES('ended','failed',1,0.0);
INSERT INTO "tallies" VALUES('solve','0.1',1,6.60225749015808105468e-02);
INSERT INTO "tallies" VALUES('ended','cancelled',1,0.0);
INSERT INTO "tallies" VALUES('retries','worker_lost',1,0.0);
INSERT INTO "tallies" VALUES('solve','0.01',1,3.01748514175415039062e-03);
INSERT INTO "tallies" VALUES('wait','0.01',4,3.09392809867858886718e-02);
INSERT INTO "tallies" VALUES('solve','0.5',1,3.61011922359466552734e-01);
INSERT INTO "tallies" VALUES('solve','0.05',2,6.30050897598266601562e-02);
CREATE TABLE workers (
	id CHAR(32) NOT NULL, 
	slots INTEGER NOT NULL, 
	expires_at DATETIME NOT NULL, host TEXT, status TEXT DEFAULT 'active' NOT NULL, 
	CONSTRAINT pk_workers PRIMARY KEY (id)
);
INSERT INTO "workers" VALUES('61590c33ed584d1db67bf20c238155a9',2,'2026-12-23 06:42:12.850014','vm','active');
CREATE INDEX ix_idempotency_keys_created_at ON idempotency_keys (created_at);
CREATE INDEX ix_problems_created_at ON problems (created_at, id);
CREATE INDEX ix_problems_line ON problems (line, created_at, id);
CREATE INDEX ix_sweeps_created_at ON sweeps (created_at, id);
CREATE INDEX ix_sweeps_line ON sweeps (line, created_at, id);
CREATE INDEX ix_sweeps_problem_id ON sweeps (problem_id, created_at, id);
CREATE INDEX ix_runs_algorithm ON runs (algorithm, created_at, id);
CREATE INDEX ix_runs_created_at ON runs (created_at, id);
CREATE INDEX ix_runs_label ON runs (label, created_at, id);
CREATE INDEX ix_runs_line ON runs (line, created_at, id);
CREATE INDEX ix_runs_problem_id ON runs (problem_id, created_at, id);
CREATE INDEX ix_runs_status ON runs (status, created_at, id);
CREATE INDEX ix_runs_sweep_id ON runs (sweep_id, created_at, id);
CREATE INDEX ix_runs_webhook_due_at ON runs (webhook_due_at) WHERE webhook_due_at IS NOT NULL;
CREATE INDEX ix_runs_started_at ON runs (started_at);
CREATE INDEX ix_runs_finished_at ON runs (finished_at) WHERE callback_url IS NOT NULL AND webhook_delivered_at IS NULL;
COMMIT;

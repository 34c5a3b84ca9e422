BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE api_keys (
	id TEXT NOT NULL, 
	name TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	revoked_at DATETIME, 
	CONSTRAINT pk_api_keys PRIMARY KEY (id), 
	CONSTRAINT uq_api_keys_digest UNIQUE (digest)
);
INSERT INTO "api_keys" VALUES('145104786155','planning tool','abcee77edfae39e2b0f9ff253e64bca696e1f655c8d6f9df964023efa214e6ab','2026-12-21 12:53:16.713128',NULL);
INSERT INTO "api_keys" VALUES('d88151f776c1','old laptop','d30fa88d0335d496a93ad8b0f2b6f87784040bd440b469d6cca3be542a33bce2','2026-12-21 12:53:16.757958','2026-12-21 12:53:16.768101');
CREATE TABLE history (
	run_id CHAR(32) NOT NULL, 
	iteration INTEGER NOT NULL, 
	document JSON NOT NULL, 
	CONSTRAINT pk_history PRIMARY KEY (run_id, iteration), 
	CONSTRAINT fk_history_run_id FOREIGN KEY(run_id) REFERENCES runs (id) ON DELETE CASCADE
);
INSERT INTO "history" VALUES('5b1ad9c1ec3446f18c7bede44682cf4a',1,'{"iteration":1,"elapsed_seconds":0.0009568180003043381,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO "history" VALUES('5b1ad9c1ec3446f18c7bede44682cf4a',2,'{"iteration":2,"elapsed_seconds":0.001234471999850939,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO "history" VALUES('5b1ad9c1ec3446f18c7bede44682cf4a',3,'{"iteration":3,"elapsed_seconds":0.00134789100047783,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO "history" VALUES('d6e0b84f489d4a5bbbaea4627f10111f',1,'{"iteration":1,"elapsed_seconds":0.009103904999392398,"phase":"positional_weight","station_count":2,"bottleneck_time":10,"efficiency":0.8125,"smoothness":0.35355339059327373,"objective":8.09553721745056,"lower_bound":2,"iteration_best":8.09553721745056,"iteration_mean":8.09553721745056,"evaporation":null}');
CREATE TABLE idempotency_keys (
	scope TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	fingerprint TEXT NOT NULL, 
	answer JSON NOT NULL, 
	CONSTRAINT pk_idempotency_keys PRIMARY KEY (scope, "key")
);
INSERT INTO "idempotency_keys" VALUES('145104786155 /api/v1/runs','order-17','2026-12-21 12:53:21.369154','bf9a4fee3a957df86a2ced7ebadd870aa7e9a1abe7623718d9d585a79e65bb9f','{"status": 202, "location": "/api/v1/runs/54726231-997d-4b83-93b0-f339be5514f6", "body": {"id": "54726231-997d-4b83-93b0-f339be5514f6", "problem_id": "d50b77a3-6e70-4d9c-8f70-96ba734e8e69", "sweep_id": null, "line": "Bench 1", "label": null, "status": "queued", "options": {"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}, "solver_version": "0.1.0", "created_at": "2026-12-21T12:53:21.370939Z", "started_at": null, "finished_at": null, "attempt": 0, "lost_attempts": 0, "iterations": 0, "result": null, "error": null, "error_code": null, "callback_url": null, "webhook": null}}');
CREATE TABLE problems (
	id CHAR(32) NOT NULL, 
	created_at DATETIME NOT NULL, 
	name TEXT, 
	line TEXT, 
	task_count INTEGER NOT NULL, 
	document JSON NOT NULL, 
	CONSTRAINT pk_problems PRIMARY KEY (id)
);
INSERT INTO "problems" VALUES('63bb676bd9b141ec923093419b3c3e1c','2026-12-21 12:53:17.037653','Stool','Bench 1',4,'{"name": "Stool", "line": "Bench 1", "cycle_time": 10, "tasks": [{"id": "seat", "time": 6, "predecessors": []}, {"id": "legs", "time": 4, "predecessors": ["seat"]}, {"id": "rungs", "time": 7, "predecessors": ["legs"]}, {"id": "feet", "time": 2.5, "predecessors": ["legs"]}]}');
INSERT INTO "problems" VALUES('d50b77a36e704d9c8f7096ba734e8e69','2026-12-21 12:53:21.370501','凳子, rev ''B''','Bench 1',4,'{"name": "\u51f3\u5b50, rev ''B''", "line": "Bench 1", "cycle_time": 10, "tasks": [{"id": "seat", "time": 6, "predecessors": []}, {"id": "legs", "time": 4, "predecessors": ["seat"]}, {"id": "rungs", "time": 7, "predecessors": ["legs"]}, {"id": "feet", "time": 2.5, "predecessors": ["legs"]}]}');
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
	result JSON, 
	CONSTRAINT pk_runs PRIMARY KEY (id), 
	CONSTRAINT fk_runs_problem_id FOREIGN KEY(problem_id) REFERENCES problems (id), 
	CONSTRAINT fk_runs_sweep_id FOREIGN KEY(sweep_id) REFERENCES sweeps (id)
);
INSERT INTO "runs" VALUES('5b1ad9c1ec3446f18c7bede44682cf4a','63bb676bd9b141ec923093419b3c3e1c',NULL,'Bench 1','aco',NULL,'succeeded','2026-12-21 12:53:17.106364','2026-12-21 12:53:17.272921','2026-12-21 12:53:21.023608','2026-12-21 12:53:17.106429',1,0,NULL,NULL,NULL,0,3,'http://mes.example/',NULL,1,'2026-12-21 12:53:21.070081',NULL,'0.1.0',NULL,NULL,'{"cycle_time": 10, "stations": null, "algorithm": "aco", "seed": 0, "time_limit": 10.0, "iterations": 3, "threads": 1, "smooth": true, "params": {"objective": "scaled", "efficiency_weight": 10.0, "ants": 4, "alpha": 1.0, "beta": 2.0, "tau0": 1.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "r1": 0.6, "r2": 0.3, "r3": 0.1}, "max_moves": null, "mix_rule": "every_model", "confidence": null}','{"station_count": 2, "cycle_time": 10, "bottleneck_time": 10, "efficiency": 0.975, "smoothness": 0.35355339059327373, "idle_time": 0.5, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10, "idle": 0}, {"number": 2, "tasks": ["rungs", "feet"], "load": 9.5, "idle": 0.5}], "algorithm": "aco", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": true, "stop_reason": "iterations", "iterations": 3, "solve_seconds": 0.0014326979999168543}');
INSERT INTO "runs" VALUES('f55814f716724b54938e37904cdb3e89','63bb676bd9b141ec923093419b3c3e1c',NULL,'Bench 1','rpw',NULL,'failed','2026-12-21 12:53:21.097987','2026-12-21 12:53:21.107535','2026-12-21 12:53:21.181513','2026-12-21 12:53:21.098064',1,0,NULL,NULL,NULL,0,0,NULL,NULL,0,NULL,NULL,'0.1.0','infeasible','a cycle time of 10 needs at least 2 stations, so no balance on 1 exists','{"cycle_time": 10, "stations": 1, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL);
INSERT INTO "runs" VALUES('13e0c004180141bf9e0b050830288ca8','63bb676bd9b141ec923093419b3c3e1c',NULL,'Bench 1','rpw','=1+1','cancelled','2026-12-21 12:53:21.199916',NULL,'2026-12-21 12:53:21.227006','2026-12-21 12:53:21.199985',0,0,NULL,NULL,NULL,0,0,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL);
INSERT INTO "runs" VALUES('c19c9460f6354b4ea1becb1de268c02c','63bb676bd9b141ec923093419b3c3e1c',NULL,'Bench 1','ga',NULL,'running','2026-12-21 12:53:21.278236','2026-12-21 12:53:21.315981',NULL,NULL,2,1,'2026-12-21 12:54:21.316062','8ac982958e25479c9a712836ecc7c4fd',1,0,0,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 10, "stations": null, "algorithm": "ga", "seed": 0, "time_limit": 10.0, "iterations": 100, "threads": 1, "smooth": true, "params": {"objective": "scaled", "efficiency_weight": 10.0, "population": 50, "crossover_rate": 0.9, "mutation_rate": 0.05}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL);
INSERT INTO "runs" VALUES('54726231997d4b8393b0f339be5514f6','d50b77a36e704d9c8f7096ba734e8e69',NULL,'Bench 1','rpw',NULL,'queued','2026-12-21 12:53:21.370939',NULL,NULL,'2026-12-21 12:53:21.370965',0,0,NULL,NULL,NULL,0,0,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL);
INSERT INTO "runs" VALUES('d6e0b84f489d4a5bbbaea4627f10111f','63bb676bd9b141ec923093419b3c3e1c','edecfe1596c846b3be884465fb462111','Bench 1','rpw',NULL,'succeeded','2026-12-21 12:53:21.427351','2026-12-21 12:53:21.474779','2026-12-21 12:53:21.516376','2026-12-21 12:53:21.427380',1,0,NULL,NULL,NULL,0,1,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 12, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}','{"station_count": 2, "cycle_time": 12, "bottleneck_time": 10, "efficiency": 0.8125, "smoothness": 0.35355339059327373, "idle_time": 4.5, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10, "idle": 2}, {"number": 2, "tasks": ["rungs", "feet"], "load": 9.5, "idle": 2.5}], "algorithm": "rpw", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": true, "stop_reason": "iterations", "iterations": 1, "solve_seconds": 0.00953465799921105}');
INSERT INTO "runs" VALUES('08453fb67cb44c67b3649f336c259c38','63bb676bd9b141ec923093419b3c3e1c',NULL,'Bench 1','manual',NULL,'succeeded','2026-12-21 12:53:21.577350','2026-12-21 12:53:21.577465','2026-12-21 12:53:21.577475','2026-12-21 12:53:21.577483',0,0,NULL,NULL,NULL,0,0,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"algorithm": "manual", "stations": null, "cycle_time": 10, "max_moves": null, "mix_rule": "every_model", "confidence": null}','{"station_count": 3, "cycle_time": 10, "bottleneck_time": 7, "efficiency": 0.65, "smoothness": 0.6454972243679028, "idle_time": 10.5, "stations": [{"number": 1, "tasks": ["seat"], "load": 6, "idle": 4}, {"number": 2, "tasks": ["legs", "feet"], "load": 6.5, "idle": 3.5}, {"number": 3, "tasks": ["rungs"], "load": 7, "idle": 3}], "algorithm": "manual", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": false, "stop_reason": null, "iterations": 0, "solve_seconds": 0.0}');
CREATE TABLE sign_ins (
	digest TEXT NOT NULL, 
	key_id TEXT NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_sign_ins PRIMARY KEY (digest), 
	CONSTRAINT fk_sign_ins_key_id FOREIGN KEY(key_id) REFERENCES api_keys (id)
);
INSERT INTO "sign_ins" VALUES('3d33198473339185b0df24da2071998dcad4494b9137bacf02871950b8ade877','145104786155','2026-12-22 00:53:16.745660');
CREATE TABLE sweeps (
	id CHAR(32) NOT NULL, 
	problem_id CHAR(32) NOT NULL, 
	line TEXT, 
	label TEXT, 
	created_at DATETIME NOT NULL, 
	options JSON NOT NULL, 
	vary JSON NOT NULL, 
	CONSTRAINT pk_sweeps PRIMARY KEY (id), 
	CONSTRAINT fk_sweeps_problem_id FOREIGN KEY(problem_id) REFERENCES problems (id) ON DELETE CASCADE
);
INSERT INTO "sweeps" VALUES('edecfe1596c846b3be884465fb462111','63bb676bd9b141ec923093419b3c3e1c','Bench 1',NULL,'2026-12-21 12:53:21.426521','{"algorithm": "rpw"}','{"cycle_time": [12]}');
CREATE TABLE tallies (
	name TEXT NOT NULL, 
	bucket TEXT NOT NULL, 
	count BIGINT NOT NULL, 
	total DOUBLE NOT NULL, 
	CONSTRAINT pk_tallies PRIMARY KEY (name, bucket)
);
INSERT INTO "tallies" VALUES('ended','succeeded',2,0.0);
INSERT INTO "tallies" VALUES('solve','5.0',1,3.750687);
INSERT INTO "tallies" VALUES('wait','0.5',1,0.166557);
INSERT INTO "tallies" VALUES('ended','failed',1,0.0);
INSERT INTO "tallies" VALUES('solve','0.1',1,0.073978);
INSERT INTO "tallies" VALUES('wait','0.01',1,0.009548);
INSERT INTO "tallies" VALUES('ended','cancelled',1,0.0);
INSERT INTO "tallies" VALUES('retries','worker_lost',1,0.0);
INSERT INTO "tallies" VALUES('solve','0.05',1,0.041597);
INSERT INTO "tallies" VALUES('wait','0.05',1,0.047428);
CREATE TABLE workers (
	id CHAR(32) NOT NULL, 
	slots INTEGER NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_workers PRIMARY KEY (id)
);
INSERT INTO "workers" VALUES('5f3b7805753349f8af7e2cc4d2d9a1d9',2,'2026-12-21 12:53:31.779629');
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
COMMIT;

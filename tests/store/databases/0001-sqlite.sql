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
INSERT INTO "api_keys" VALUES('7d15b5d24b2d','planning tool','abcee77edfae39e2b0f9ff253e64bca696e1f655c8d6f9df964023efa214e6ab','2026-12-21 12:15:09.793053',NULL);
INSERT INTO "api_keys" VALUES('598fa209b81f','old laptop','64827e98c0af75e60a8c7d4da069a7ddd510f19038eb5916cc758e8c532d9bbb','2026-12-21 12:15:09.797602','2026-12-21 12:15:09.804664');
CREATE TABLE history (
	run_id CHAR(32) NOT NULL, 
	iteration INTEGER NOT NULL, 
	document JSON NOT NULL, 
	CONSTRAINT pk_history PRIMARY KEY (run_id, iteration), 
	CONSTRAINT fk_history_run_id FOREIGN KEY(run_id) REFERENCES runs (id) ON DELETE CASCADE
);
INSERT INTO "history" VALUES('dd0e3f64652d4fcbbeb8518cdbc4cf95',1,'{"iteration":1,"elapsed_seconds":0.0007750060001399106,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO "history" VALUES('dd0e3f64652d4fcbbeb8518cdbc4cf95',2,'{"iteration":2,"elapsed_seconds":0.0009623060000194528,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO "history" VALUES('dd0e3f64652d4fcbbeb8518cdbc4cf95',3,'{"iteration":3,"elapsed_seconds":0.0010482939999292284,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO "history" VALUES('b157ce75b6434dda9387c8740b9643ea',1,'{"iteration":1,"elapsed_seconds":0.0009020260001761926,"phase":"positional_weight","station_count":2,"bottleneck_time":10,"efficiency":0.8125,"smoothness":0.35355339059327373,"objective":8.09553721745056,"lower_bound":2,"iteration_best":8.09553721745056,"iteration_mean":8.09553721745056,"evaporation":null}');
CREATE TABLE idempotency_keys (
	scope TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	fingerprint TEXT NOT NULL, 
	answer JSON NOT NULL, 
	CONSTRAINT pk_idempotency_keys PRIMARY KEY (scope, "key")
);
INSERT INTO "idempotency_keys" VALUES('7d15b5d24b2d /api/v1/runs','order-17','2026-12-21 12:15:11.240312','bf9a4fee3a957df86a2ced7ebadd870aa7e9a1abe7623718d9d585a79e65bb9f','{"status": 202, "location": "/api/v1/runs/2070990e-e858-4a26-87be-d4101287d608", "body": {"id": "2070990e-e858-4a26-87be-d4101287d608", "problem_id": "48e130bb-f424-4112-a267-aec861f927c3", "sweep_id": null, "line": "Bench 1", "label": null, "status": "queued", "options": {"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}, "solver_version": "0.1.0", "created_at": "2026-12-21T12:15:11.241396Z", "started_at": null, "finished_at": null, "attempt": 0, "lost_attempts": 0, "iterations": 0, "result": null, "error": null, "error_code": null, "callback_url": null, "webhook": null}}');
CREATE TABLE problems (
	id CHAR(32) NOT NULL, 
	created_at DATETIME NOT NULL, 
	name TEXT, 
	line TEXT, 
	task_count INTEGER NOT NULL, 
	document JSON NOT NULL, 
	CONSTRAINT pk_problems PRIMARY KEY (id)
);
INSERT INTO "problems" VALUES('7ad782d07db5400586b0ab9dd9cf0411','2026-12-21 12:15:09.873846','Stool','Bench 1',4,'{"name": "Stool", "line": "Bench 1", "cycle_time": 10, "tasks": [{"id": "seat", "time": 6, "predecessors": []}, {"id": "legs", "time": 4, "predecessors": ["seat"]}, {"id": "rungs", "time": 7, "predecessors": ["legs"]}, {"id": "feet", "time": 2.5, "predecessors": ["legs"]}]}');
INSERT INTO "problems" VALUES('48e130bbf4244112a267aec861f927c3','2026-12-21 12:15:11.240928','凳子, rev ''B''','Bench 1',4,'{"name": "\u51f3\u5b50, rev ''B''", "line": "Bench 1", "cycle_time": 10, "tasks": [{"id": "seat", "time": 6, "predecessors": []}, {"id": "legs", "time": 4, "predecessors": ["seat"]}, {"id": "rungs", "time": 7, "predecessors": ["legs"]}, {"id": "feet", "time": 2.5, "predecessors": ["legs"]}]}');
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
INSERT INTO "runs" VALUES('dd0e3f64652d4fcbbeb8518cdbc4cf95','7ad782d07db5400586b0ab9dd9cf0411',NULL,'Bench 1','aco',NULL,'succeeded','2026-12-21 12:15:09.900509','2026-12-21 12:15:10.143262','2026-12-21 12:15:11.149801','2026-12-21 12:15:09.900577',1,0,NULL,NULL,NULL,0,3,'http://mes.example/',NULL,1,'2026-12-21 12:15:11.163612',NULL,'0.1.0',NULL,NULL,'{"cycle_time": 10, "stations": null, "algorithm": "aco", "seed": 0, "time_limit": 10.0, "iterations": 3, "threads": 1, "smooth": true, "params": {"objective": "scaled", "efficiency_weight": 10.0, "ants": 4, "alpha": 1.0, "beta": 2.0, "tau0": 1.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "r1": 0.6, "r2": 0.3, "r3": 0.1}, "max_moves": null, "mix_rule": "every_model", "confidence": null}','{"station_count": 2, "cycle_time": 10, "bottleneck_time": 10, "efficiency": 0.975, "smoothness": 0.35355339059327373, "idle_time": 0.5, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10, "idle": 0}, {"number": 2, "tasks": ["rungs", "feet"], "load": 9.5, "idle": 0.5}], "algorithm": "aco", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": true, "stop_reason": "iterations", "iterations": 3, "solve_seconds": 0.0011141820000375446}');
INSERT INTO "runs" VALUES('71a9f641dacc4a7f9bdf198aef70322b','7ad782d07db5400586b0ab9dd9cf0411',NULL,'Bench 1','rpw',NULL,'failed','2026-12-21 12:15:11.169138','2026-12-21 12:15:11.174352','2026-12-21 12:15:11.196612','2026-12-21 12:15:11.169188',1,0,NULL,NULL,NULL,0,0,NULL,NULL,0,NULL,NULL,'0.1.0','infeasible','a cycle time of 10 needs at least 2 stations, so no balance on 1 exists','{"cycle_time": 10, "stations": 1, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL);
INSERT INTO "runs" VALUES('37282bfbb14a41a1bc991b1cc8dda64b','7ad782d07db5400586b0ab9dd9cf0411',NULL,'Bench 1','rpw','=1+1','cancelled','2026-12-21 12:15:11.202542',NULL,'2026-12-21 12:15:11.210613','2026-12-21 12:15:11.202594',0,0,NULL,NULL,NULL,0,0,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL);
INSERT INTO "runs" VALUES('3d97f8e5ce634b268e736678dfdc6eef','7ad782d07db5400586b0ab9dd9cf0411',NULL,'Bench 1','ga',NULL,'running','2026-12-21 12:15:11.219586','2026-12-21 12:15:11.231802',NULL,NULL,2,1,'2026-12-21 12:16:11.231866','65e12e9576c94ed29bdaf647a5f18680',1,0,0,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 10, "stations": null, "algorithm": "ga", "seed": 0, "time_limit": 10.0, "iterations": 100, "threads": 1, "smooth": true, "params": {"objective": "scaled", "efficiency_weight": 10.0, "population": 50, "crossover_rate": 0.9, "mutation_rate": 0.05}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL);
INSERT INTO "runs" VALUES('2070990ee8584a2687bed4101287d608','48e130bbf4244112a267aec861f927c3',NULL,'Bench 1','rpw',NULL,'queued','2026-12-21 12:15:11.241396',NULL,NULL,'2026-12-21 12:15:11.241414',0,0,NULL,NULL,NULL,0,0,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL);
INSERT INTO "runs" VALUES('b157ce75b6434dda9387c8740b9643ea','7ad782d07db5400586b0ab9dd9cf0411','8cc9df5a5c1d45d895419154249c727a','Bench 1','rpw',NULL,'succeeded','2026-12-21 12:15:11.254473','2026-12-21 12:15:11.256093','2026-12-21 12:15:11.260856','2026-12-21 12:15:11.254532',1,0,NULL,NULL,NULL,0,1,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 12, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}','{"station_count": 2, "cycle_time": 12, "bottleneck_time": 10, "efficiency": 0.8125, "smoothness": 0.35355339059327373, "idle_time": 4.5, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10, "idle": 2}, {"number": 2, "tasks": ["rungs", "feet"], "load": 9.5, "idle": 2.5}], "algorithm": "rpw", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": true, "stop_reason": "iterations", "iterations": 1, "solve_seconds": 0.0011115390000213665}');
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
INSERT INTO "sweeps" VALUES('8cc9df5a5c1d45d895419154249c727a','7ad782d07db5400586b0ab9dd9cf0411','Bench 1',NULL,'2026-12-21 12:15:11.248595','{"algorithm": "rpw"}','{"cycle_time": [12]}');
CREATE TABLE tallies (
	name TEXT NOT NULL, 
	bucket TEXT NOT NULL, 
	count BIGINT NOT NULL, 
	total DOUBLE NOT NULL, 
	CONSTRAINT pk_tallies PRIMARY KEY (name, bucket)
);
INSERT INTO "tallies" VALUES('ended','succeeded',2,0.0);
INSERT INTO "tallies" VALUES('solve','5.0',1,1.006539);
INSERT INTO "tallies" VALUES('wait','0.5',1,0.242753);
INSERT INTO "tallies" VALUES('ended','failed',1,0.0);
INSERT INTO "tallies" VALUES('solve','0.05',1,0.02226);
INSERT INTO "tallies" VALUES('wait','0.01',2,0.006834);
INSERT INTO "tallies" VALUES('ended','cancelled',1,0.0);
INSERT INTO "tallies" VALUES('retries','worker_lost',1,0.0);
INSERT INTO "tallies" VALUES('solve','0.01',1,0.004763);
CREATE TABLE workers (
	id CHAR(32) NOT NULL, 
	slots INTEGER NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_workers PRIMARY KEY (id)
);
INSERT INTO "workers" VALUES('2267b43547b54cd19c768e053650c99f',2,'2026-12-21 12:15:24.810364');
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

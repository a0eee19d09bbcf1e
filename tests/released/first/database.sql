BEGIN TRANSACTION;
CREATE TABLE attempts (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	sheet_id INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	submitted_at DATETIME NOT NULL, 
	points DOUBLE NOT NULL, 
	penalty DOUBLE NOT NULL, 
	token TEXT NOT NULL, 
	answers TEXT NOT NULL, 
	results TEXT NOT NULL, 
	CONSTRAINT attempts_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id), 
	CONSTRAINT attempts_sheet_id_number_uq UNIQUE (sheet_id, number), 
	CONSTRAINT attempts_sheet_id_token_uq UNIQUE (sheet_id, token)
);
INSERT INTO "attempts" VALUES(1,1,1,'2026-12-21 04:49:16.229560',20.0,0.0,'de5f2cbf4c10a0d146f2a671aac363e8640fefc469ad42ac25364f19e4bc194f','{"1.eigenvalues":"-3, -3","1.eigenvectors":"[1; -1]","1.diagonalizable":"no","1.Q":"[1 1; -1 0]","1.J":"[-3 1; 0 -3]","1.Bhat":"[-1; -1]","1.Chat":"[-1 1]","2.ctrb":"[1 -2 4; 1 4 -2; -4 2 -10]","2.rank":"2","2.eigenvalues":"1, 0, -2","2.uncontrollable":"0","2.controllable":"no"}','[{"marks":{"eigenvalues":{"status":"correct","score":1.0,"message":"","read_as":"-3, -3","mistake":null,"undecided":false},"eigenvectors":{"status":"correct","score":1.0,"message":"","read_as":"[1; -1]","mistake":null,"undecided":false},"diagonalizable":{"status":"correct","score":1.0,"message":"","read_as":"no","mistake":null,"undecided":false},"Q":{"status":"correct","score":1.0,"message":"","read_as":"[1 1; -1 0]","mistake":null,"undecided":false},"J":{"status":"correct","score":1.0,"message":"","read_as":"[-3 1; 0 -3]","mistake":null,"undecided":false},"Bhat":{"status":"correct","score":1.0,"message":"","read_as":"[-1; -1]","mistake":null,"undecided":false},"Chat":{"status":"correct","score":1.0,"message":"","read_as":"[-1 1]","mistake":null,"undecided":false}},"worth":{"eigenvalues":1.8181818181818181,"eigenvectors":1.8181818181818181,"diagonalizable":0.9090909090909091,"Q":2.727272727272727,"J":0.9090909090909091,"Bhat":0.9090909090909091,"Chat":0.9090909090909091}},{"marks":{"ctrb":{"status":"correct","score":1.0,"message":"","read_as":"[1 -2 4; 1 4 -2; -4 2 -10]","mistake":null,"undecided":false},"rank":{"status":"correct","score":1.0,"message":"","read_as":"2","mistake":null,"undecided":false},"eigenvalues":{"status":"correct","score":1.0,"message":"","read_as":"1, 0, -2","mistake":null,"undecided":false},"uncontrollable":{"status":"correct","score":1.0,"message":"","read_as":"0","mistake":null,"undecided":false},"controllable":{"status":"correct","score":1.0,"message":"","read_as":"no","mistake":null,"undecided":false}},"worth":{"ctrb":4.2105263157894735,"rank":1.0526315789473684,"eigenvalues":2.1052631578947367,"uncontrollable":2.1052631578947367,"controllable":0.5263157894736842}},{"marks":{"G":{"status":"blank","score":0.0,"message":"No answer was given.","read_as":"","mistake":null,"undecided":false},"poles":{"status":"blank","score":0.0,"message":"No answer was given.","read_as":"","mistake":null,"undecided":false},"bibo":{"status":"blank","score":0.0,"message":"No answer was given.","read_as":"","mistake":null,"undecided":false}},"worth":{"G":6.0,"poles":2.0,"bibo":2.0}},{"marks":{"answer":{"status":"invalid","score":0,"message":"This problem awaits a mark from the instructor. Its points are not in the total yet.","read_as":"","mistake":null,"undecided":true}},"worth":{"answer":5.0}}]');
CREATE TABLE drafts (
	sheet_id INTEGER NOT NULL, 
	label TEXT NOT NULL, 
	text TEXT NOT NULL, 
	CONSTRAINT drafts_pk PRIMARY KEY (sheet_id, label), 
	CONSTRAINT drafts_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id)
);
INSERT INTO "drafts" VALUES(1,'1.Bhat','[-1; -1]');
INSERT INTO "drafts" VALUES(1,'1.Chat','[-1 1]');
INSERT INTO "drafts" VALUES(1,'1.J','[-3 1; 0 -3]');
INSERT INTO "drafts" VALUES(1,'1.Q','[1 1; -1 0]');
INSERT INTO "drafts" VALUES(1,'1.diagonalizable','no');
INSERT INTO "drafts" VALUES(1,'1.eigenvalues','-3, -3');
INSERT INTO "drafts" VALUES(1,'1.eigenvectors','[1; -1]');
INSERT INTO "drafts" VALUES(1,'2.controllable','no');
INSERT INTO "drafts" VALUES(1,'2.ctrb','[1 -2 4; 1 4 -2; -4 2 -10]');
INSERT INTO "drafts" VALUES(1,'2.eigenvalues','1, 0, -2');
INSERT INTO "drafts" VALUES(1,'2.rank','2');
INSERT INTO "drafts" VALUES(1,'2.uncontrollable','0');
INSERT INTO "drafts" VALUES(2,'1.eigenvalues','17, 23');
CREATE TABLE eigensheet_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT eigensheet_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "eigensheet_version" VALUES('0001');
CREATE TABLE groups (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	platform_id INTEGER, 
	identity TEXT NOT NULL, 
	title TEXT NOT NULL, 
	deployment_id TEXT NOT NULL, 
	context_id TEXT NOT NULL, 
	roster_url TEXT NOT NULL, 
	CONSTRAINT groups_platform_id_fk FOREIGN KEY(platform_id) REFERENCES platforms (id), 
	CONSTRAINT groups_identity_uq UNIQUE (identity)
);
INSERT INTO "groups" VALUES(1,NULL,'local','Roster','','','');
CREATE TABLE invitations (
	code TEXT NOT NULL, 
	expires DATETIME NOT NULL, 
	CONSTRAINT invitations_pk PRIMARY KEY (code)
);
CREATE TABLE links (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	group_id INTEGER NOT NULL, 
	assignment_id TEXT NOT NULL, 
	resource_link_id TEXT NOT NULL, 
	lineitem_url TEXT NOT NULL, 
	CONSTRAINT links_group_id_fk FOREIGN KEY(group_id) REFERENCES groups (id), 
	CONSTRAINT links_group_id_assignment_id_resource_link_id_uq UNIQUE (group_id, assignment_id, resource_link_id)
);
CREATE TABLE logins (
	platform_id INTEGER NOT NULL, 
	state TEXT NOT NULL, 
	nonce TEXT NOT NULL, 
	binding TEXT NOT NULL, 
	expires DATETIME NOT NULL, 
	CONSTRAINT logins_pk PRIMARY KEY (state), 
	CONSTRAINT logins_platform_id_fk FOREIGN KEY(platform_id) REFERENCES platforms (id)
);
CREATE TABLE overrides (
	sheet_id INTEGER NOT NULL, 
	label TEXT NOT NULL, 
	comment TEXT NOT NULL, 
	points DOUBLE, 
	after_attempt INTEGER NOT NULL, 
	CONSTRAINT overrides_pk PRIMARY KEY (sheet_id, label), 
	CONSTRAINT overrides_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id)
);
CREATE TABLE passbacks (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	sheet_id INTEGER NOT NULL, 
	lineitem_url TEXT NOT NULL, 
	state TEXT NOT NULL, 
	reason TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	tries INTEGER NOT NULL, 
	lease INTEGER NOT NULL, 
	next_try DATETIME, 
	last_timestamp DATETIME, 
	leased_until DATETIME, 
	CONSTRAINT passbacks_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id), 
	CONSTRAINT passbacks_sheet_id_lineitem_url_uq UNIQUE (sheet_id, lineitem_url)
);
CREATE TABLE people (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	group_id INTEGER NOT NULL, 
	subject TEXT NOT NULL, 
	student_id TEXT NOT NULL, 
	name TEXT NOT NULL, 
	email TEXT NOT NULL, 
	role TEXT NOT NULL, 
	aliases TEXT NOT NULL, 
	active BOOLEAN NOT NULL, 
	CONSTRAINT people_group_id_fk FOREIGN KEY(group_id) REFERENCES groups (id), 
	CONSTRAINT people_group_id_subject_uq UNIQUE (group_id, subject)
);
INSERT INTO "people" VALUES(1,1,'instructor','(instructor)','Instructor','','instructor','[]',1);
INSERT INTO "people" VALUES(2,1,'student s001','s001','Ada Sample','ada@example.edu','student','[]',1);
INSERT INTO "people" VALUES(3,1,'student s002','s002','Bjørn Sample','bjorn@example.edu','student','[]',1);
INSERT INTO "people" VALUES(4,1,'student s003','s003','Chen Sample','chen@example.edu','student','[]',1);
INSERT INTO "people" VALUES(5,1,'student s004','s004','Dara Sample','dara@example.edu','student','[]',1);
INSERT INTO "people" VALUES(6,1,'student s005','s005','Emil Sample','emil@example.edu','student','[]',1);
CREATE TABLE platforms (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	name TEXT NOT NULL, 
	issuer TEXT NOT NULL, 
	client_id TEXT NOT NULL, 
	auth_url TEXT NOT NULL, 
	token_url TEXT NOT NULL, 
	jwks_url TEXT NOT NULL, 
	token_audience TEXT NOT NULL, 
	deployments TEXT NOT NULL, 
	CONSTRAINT platforms_issuer_client_id_uq UNIQUE (issuer, client_id)
);
CREATE TABLE scores (
	sheet_id INTEGER NOT NULL, 
	points DOUBLE NOT NULL, 
	max_points DOUBLE NOT NULL, 
	pending_manual BOOLEAN NOT NULL, 
	submitted_at DATETIME NOT NULL, 
	CONSTRAINT scores_pk PRIMARY KEY (sheet_id), 
	CONSTRAINT scores_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id)
);
INSERT INTO "scores" VALUES(1,20.0,35.0,1,'2026-12-21 04:49:16.229560');
CREATE TABLE settings (
	name TEXT NOT NULL, 
	value TEXT NOT NULL, 
	CONSTRAINT settings_pk PRIMARY KEY (name)
);
INSERT INTO "settings" VALUES('session-key','f02f0fe1d02ba3d74c658b86df37ac9b5587e85b642e6694f9624d63df27d70a');
CREATE TABLE sheets (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	person_id INTEGER NOT NULL, 
	assignment_id TEXT NOT NULL, 
	variant TEXT NOT NULL, 
	attempts_used INTEGER NOT NULL, 
	extra_attempts INTEGER NOT NULL, 
	extended_due DATETIME, 
	CONSTRAINT sheets_person_id_fk FOREIGN KEY(person_id) REFERENCES people (id), 
	CONSTRAINT sheets_person_id_assignment_id_uq UNIQUE (person_id, assignment_id)
);
INSERT INTO "sheets" VALUES(1,2,'demo','{"id":"s001","code":"QXZZR-E1S68","student":{"id":"s001","name":"Ada Sample","email":"ada@example.edu","aliases":[]},"problems":[{"slot":"jordan-form#1","family":"jordan-form","version":1,"case":"defective","givens":{"A":"[[-2, 1], [-1, -4]]","B":"[[-2], [1]]","C":"[[1, 2]]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":51.5,"space":null,"level":1},{"slot":"controllability#1","family":"controllability","version":1,"case":"uncontrollable","givens":{"A":"[[1, 1, 1], [-3, -1, -2], [0, -2, -1]]","B":"[[1], [1], [-4]]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":172.0,"space":null,"level":2},{"slot":"discrete-bibo#1","family":"discrete-bibo","version":1,"case":"hidden-unstable-mode","givens":{"A":"[[-1, -1/10], [-1/10, -1]]","B":"[[-1/10], [1/10]]","C":"[[1, 0]]","D":"[[2]]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":45.5,"space":null,"level":1},{"slot":"free-text#1","family":"free-text","version":1,"case":"","givens":{"title":"Written answer","text":"Show that a nilpotent matrix has only the eigenvalue zero."},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":0.0,"space":null,"level":null}],"resit_of":""}',1,0,NULL);
INSERT INTO "sheets" VALUES(2,3,'demo','{"id":"s002","code":"11NEF-JQGMF","student":{"id":"s002","name":"Bj\u00f8rn Sample","email":"bjorn@example.edu","aliases":[]},"problems":[{"slot":"jordan-form#1","family":"jordan-form","version":1,"case":"defective","givens":{"A":"[[9, 9], [-4, -3]]","B":"[[-1], [-1]]","C":"[[2, 2]]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":64.0,"space":null,"level":1},{"slot":"controllability#1","family":"controllability","version":1,"case":"uncontrollable","givens":{"A":"[[6, -2, -8], [4, 0, -8], [5, -1, -8]]","B":"[[3], [3], [1]]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":220.75,"space":null,"level":2},{"slot":"discrete-bibo#1","family":"discrete-bibo","version":1,"case":"inside","givens":{"A":"[[1/2, -1/10], [-1, -2/5]]","B":"[[-1/5], [1/5]]","C":"[[-3, -2]]","D":"[[1]]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":37.0,"space":null,"level":1},{"slot":"free-text#1","family":"free-text","version":1,"case":"","givens":{"title":"Written answer","text":"Show that a nilpotent matrix has only the eigenvalue zero."},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":0.0,"space":null,"level":null}],"resit_of":""}',0,0,NULL);
CREATE INDEX logins_expires_ix ON logins (expires);
CREATE INDEX passbacks_state_ix ON passbacks (state);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('groups',1);
INSERT INTO "sqlite_sequence" VALUES('people',6);
INSERT INTO "sqlite_sequence" VALUES('sheets',2);
INSERT INTO "sqlite_sequence" VALUES('attempts',1);
COMMIT;

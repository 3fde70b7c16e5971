import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/** A login. Its JWT counts only while this row exists, so logging out takes effect at once. */
@Entity('sessions')
export class SessionEntity {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Column('uuid')
  user_id!: string;

  @Column('integer')
  password_version!: number;

  @Column('timestamptz')
  expires_at!: Date;
}
